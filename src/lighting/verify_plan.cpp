#include <fmt/format.h>

#include <cmath>

#include "lighting/priced_bill.hpp"
#include "pcycle/verify.hpp"
#include "verify/faults.hpp"

namespace pcycle {

/// The bill follows from the plan, and is worked out again to check its total.
Faults verify_plan(const Plan& plan) {
  Faults faults = verify(plan.design);
  for (std::string& fault : faults) fault.insert(0, "design: ");
  if (faults.empty()) faults = lighting_faults(plan);
  if (!faults.empty()) return faults;
  const std::optional<double> stated = plan.summary.equipment_cost;
  const std::optional<double> actual = equipment_cost(plan);
  if (stated && !(actual && std::abs(*stated - *actual) <= 1e-9 * *actual))
    faults.push_back(
        fmt::format("summary: equipment_cost is given as {}, but is {}", *stated, actual.value_or(0)));
  return faults;
}

}  // namespace pcycle
