#include "pcycle/verify.hpp"

#include <fmt/format.h>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "commands.hpp"
#include "io/stored/plan_file.hpp"
#include "network/loads.hpp"
#include "report/wording.hpp"
#include "signals.hpp"
#include "summary.hpp"

namespace pcycle::cli {
namespace {

Exit report_bound(const Design& design, const VerifyArguments& arguments) {
  static_cast<void>(std::fflush(stdout));
  const std::atomic<bool>& interrupt = catch_interrupts();
  const auto [verdict, bound, reason] = verify_bound(design, arguments.time_limit.value_or(300), &interrupt);
  const std::string name = printable(arguments.file);
  const std::string claimed = amount(design.summary.lower_bound);
  if (verdict == BoundCheck::Verdict::proven) {
    const bool joint = design.constraints.detour.has_value();
    const double cost = minimised_cost(design);
    fmt::print("{}: proven: no design{}{} costs less than {}{}, a gap of {}; the file claims {}{}\n", name,
               design.constraints.candidates.empty() ? "" : " of the candidate cycles",
               std::ranges::any_of(design.cycles, [](const Cycle& cycle) { return cycle.kept > 0; })
                   ? " with the kept copies"
                   : "",
               amount(bound), joint ? ", working plus spare" : "",
               gap_percent(cost > 0 ? 1 - bound / cost : 0), claimed,
               bound < design.summary.lower_bound * (1 - 1e-6) ? ", and the difference is unchecked" : "");
    return Exit::done;
  }
  if (verdict == BoundCheck::Verdict::refuted) {
    fmt::print("{}: false certificate: {}\n", name, reason);
    return Exit::fault;
  }
  fmt::print("{}: the claimed bound of {} is unchecked: {}\n", name, claimed, reason);
  return Exit::unproven;
}

}  // namespace

Exit run_verify(const VerifyArguments& arguments) {
  if (arguments.time_limit && !arguments.bound)
    fail("--time-limit is for --bound; the replay always runs to its end");
  const std::string& design_file = arguments.file;
  const auto stored = read_design_or_plan(design_file);
  const Plan* const plan = std::get_if<Plan>(&stored);
  const Design& design = plan != nullptr ? plan->design : std::get<Design>(stored);
  const std::vector<std::string> faults = plan != nullptr ? verify_plan(*plan) : verify(design);
  for (const std::string& fault : faults) fmt::print("{}\n", folded_for(stdout, fault, 2));
  if (!faults.empty()) {
    fmt::print("{}: invalid, {}\n", printable(design_file), counted(faults.size(), "fault"));
    return Exit::fault;
  }
  warn_of_unprotected(design);
  const std::string verdict =
      fmt::format("{}: valid: survives {}; spare cost {}, working cost {}\n", printable(design_file),
                  failures_survived(design), amount(design.summary.spare_cost),
                  cost_text(design, design.summary.working_cost));
  fmt::print("{}", folded_for(stdout, verdict, 2));
  if (plan != nullptr) {
    fmt::print("{}: lit: {}; {}, {}\n", printable(design_file), wavelengths_and_reach(*plan),
               counted(plan->summary.fibres, "fibre pair"),
               counted(plan->summary.regenerators, "regenerator"));
  }
  return arguments.bound ? report_bound(design, arguments) : Exit::done;
}

}  // namespace pcycle::cli
