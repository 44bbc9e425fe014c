#include "pcycle/verify.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "commands.hpp"
#include "pcycle/io.hpp"
#include "report/wording.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace pcycle::cli {

Exit run_verify(const std::string& design_file) {
  const Design design = read_design(design_file);
  const std::vector<std::string> faults = verify(design);
  for (const std::string& fault : faults) fmt::print("{}\n", fault);
  if (!faults.empty()) {
    fmt::print("{}: invalid, {}\n", printable(design_file), counted(faults.size(), "fault"));
    return Exit::fault;
  }
  warn_of_unprotected(design);
  fmt::print("{}: valid: survives {}; spare cost {}, working cost {}\n", printable(design_file),
             failures_survived(design), amount(design.summary.spare_cost),
             amount(design.summary.working_cost));
  return Exit::done;
}

}  // namespace pcycle::cli
