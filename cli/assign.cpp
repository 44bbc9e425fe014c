#include <algorithm>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "commands.hpp"
#include "input.hpp"
#include "io/stored/plan_file.hpp"
#include "network/equipment.hpp"
#include "output.hpp"
#include "pcycle/io.hpp"
#include "report/growth.hpp"
#include "report/sheet.hpp"
#include "report/wording.hpp"
#include "signals.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace pcycle::cli {
namespace {

std::string plan_summary(const Plan& plan, double seconds) {
  const PlanSummary& summary = plan.summary;
  const std::string kept = summary.kept > 0 ? fmt::format(", of which {} kept", summary.kept) : "";
  std::string text = network_line(plan.design.network) + labelled("light", wavelengths_and_reach(plan));
  if (is_flexible(plan.design.constraints)) {
    text += labelled("lightpaths", fmt::format("{}, and {}{}", plan.lightpaths.size(),
                                               counted(plan.bands.size(), "band"), kept));
    text += labelled("transponders", transponders_text(plan));
  } else if (!plan.opaque) {
    text += labelled("channels", fmt::format("{}{}", plan.channels.size(), kept));
  }
  text += labelled("regenerators", regenerators_text(plan)) + labelled("fibre pairs", fibres_text(plan));
  if (summary.equipment_cost) text += labelled("equipment cost", bill_text(plan));
  return text + labelled("stopped",
                         fmt::format("{}, after {:.2f} s",
                                     summary.stopped == Stop::gap ? "fewest fibres reached"
                                                                  : why_stopped({.stopped = summary.stopped}),
                                     seconds));
}

}  // namespace

Exit run_assign(const AssignArguments& arguments) {
  const Deadline limit(arguments.options.time_limit);
  AssignOptions options = arguments.options;
  const auto folder = checked_folder(arguments.tables, true, {arguments.output, arguments.report},
                                     {arguments.design, arguments.keep, arguments.equipment});
  const ReportKind kind = report_kind(arguments.report);
  const Design design = read_design(arguments.design);
  const Plan kept = arguments.keep.empty() ? Plan() : read_plan(arguments.keep);
  if (!arguments.keep.empty()) options.keep = &kept;
  options.equipment = load_equipment(arguments.equipment);
  options.interrupt = &catch_interrupts();
  const auto name = [&] { return printable(arguments.design); };
  const Plan plan = at_place(name, [&] {
    Options shown;
    const ProgressLine line(shown, false);
    options.on_progress = shown.on_progress;
    options.time_limit = std::max(limit.remaining(), 0.0);
    return assign(design, options);
  });
  if (options.keep != nullptr) {
    for (const std::string& change : plan_changes_since(kept, plan)) say("warning", change);
  }
  if (!arguments.output.empty()) save(arguments.output, plan_text(plan));
  if (folder) fill_folder(plan, *folder);
  if (!arguments.report.empty())
    save(arguments.report, at_place(name, [&] { return report_text(plan, kind); }));
  fmt::print(arguments.output == "-" || arguments.report == "-" ? stderr : stdout, "{}",
             plan_summary(plan, limit.elapsed()));
  return Exit::done;
}

}  // namespace pcycle::cli
