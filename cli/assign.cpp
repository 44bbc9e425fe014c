#include <algorithm>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "commands.hpp"
#include "input.hpp"
#include "io/plan_file.hpp"
#include "report/wording.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace pcycle::cli {
namespace {

std::string plan_summary(const Plan& plan, double seconds) {
  const PlanSummary& summary = plan.summary;
  return network_line(plan.design.network) + labelled("light", wavelengths_and_reach(plan)) +
         labelled("channels", fmt::format("{}", plan.channels.size()) +
                                  (summary.kept > 0 ? fmt::format(", of which {} kept", summary.kept) : "")) +
         labelled("regenerators", regenerators_text(plan)) + labelled("fibre pairs", fibres_text(plan)) +
         labelled("stopped",
                  fmt::format("{}, after {:.2f} s",
                              summary.stopped == Stop::gap ? "fewest fibres reached"
                                                           : why_stopped({.stopped = summary.stopped}),
                              seconds));
}

}  // namespace

Exit run_assign(const AssignArguments& arguments) {
  const Deadline limit(arguments.options.time_limit);
  AssignOptions options = arguments.options;
  options.interrupt = &catch_interrupts();
  check_outputs({arguments.output, arguments.report},
                {.network = arguments.design, .demands = arguments.keep});
  const ReportKind kind = report_kind(arguments.report);
  const Design design = read_design(arguments.design);
  const Plan kept = arguments.keep.empty() ? Plan() : read_plan(arguments.keep);
  if (!arguments.keep.empty()) options.keep = &kept;
  const auto name = [&] { return printable(arguments.design); };
  const Plan plan = at_place(name, [&] {
    Options shown;
    const ProgressLine line(shown, false);
    options.on_progress = shown.on_progress;
    options.time_limit = std::max(limit.remaining(), 0.0);
    return assign(design, options);
  });
  if (const std::string dropped = channels_dropped(kept, plan); !dropped.empty()) say("warning", dropped);
  if (!arguments.output.empty()) save(arguments.output, plan_text(plan));
  if (!arguments.tables.empty()) write_plan_tables(plan, arguments.tables);
  if (!arguments.report.empty())
    save(arguments.report, at_place(name, [&] { return report_text(plan, kind); }));
  fmt::print(arguments.output == "-" || arguments.report == "-" ? stderr : stdout, "{}",
             plan_summary(plan, limit.elapsed()));
  return plan.summary.stopped == Stop::interrupted ? Exit::interrupted : Exit::done;
}

}  // namespace pcycle::cli
