#include "pcycle/verify.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "commands.hpp"
#include "io/plan_file.hpp"
#include "report/wording.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace pcycle::cli {

Exit run_verify(const std::string& design_file) {
  const auto stored = read_design_or_plan(design_file);
  const Plan* const plan = std::get_if<Plan>(&stored);
  const Design& design = plan != nullptr ? plan->design : std::get<Design>(stored);
  const std::vector<std::string> faults = plan != nullptr ? verify_plan(*plan) : verify(design);
  for (const std::string& fault : faults) fmt::print("{}\n", fault);
  if (!faults.empty()) {
    fmt::print("{}: invalid, {}\n", printable(design_file), counted(faults.size(), "fault"));
    return Exit::fault;
  }
  warn_of_unprotected(design);
  fmt::print("{}: valid: survives {}; spare cost {}, working cost {}\n", printable(design_file),
             failures_survived(design), amount(design.summary.spare_cost),
             amount(design.summary.working_cost));
  if (plan != nullptr) {
    fmt::print("{}: lit: {}; {}, {}\n", printable(design_file), wavelengths_and_reach(*plan),
               counted(plan->summary.fibres, "fibre pair"),
               counted(plan->summary.regenerators, "regenerator"));
  }
  return Exit::done;
}

}  // namespace pcycle::cli
