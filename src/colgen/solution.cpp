#include "colgen/solution.hpp"

#include <algorithm>

namespace pcycle {

Units rounded_down(double count) {
  constexpr double solver_tolerance = 1e-5;
  constexpr double most_units = 1e12;
  if (!(count > 0)) return 0;
  return static_cast<Units>(std::min(count + solver_tolerance, most_units));
}

Fractional as_fractional(const Solution& solution) {
  Fractional fractional;
  for (const auto& [column, count] : solution.columns)
    fractional.columns.push_back({column, static_cast<double>(count)});
  for (const auto& [choice, pattern, count] : solution.uses)
    fractional.uses.push_back({choice, pattern, static_cast<double>(count)});
  for (const auto& [route, count] : solution.detours)
    fractional.detours.push_back({route, static_cast<double>(count)});
  return fractional;
}

}  // namespace pcycle
