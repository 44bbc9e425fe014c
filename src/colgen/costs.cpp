#include "colgen/costs.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

namespace pcycle {

double common_step(const std::vector<double>& costs) {
  constexpr double parts = 1000;
  std::int64_t step = 0;
  for (const double cost : costs) {
    const double scaled = cost * parts;
    if (std::abs(scaled - std::round(scaled)) > 1e-14 * scaled) return 0;
    step = std::gcd(step, std::llround(scaled));
  }
  return static_cast<double>(step) / parts;
}

double least_cost_from(double bound, double step) {
  const double safe = bound * (1 - rounding_allowance);
  return step > 0 ? std::ceil(safe / step - 1e-6) * step : safe;
}

double cost_scale_for(double typical, double dearest) {
  constexpr double widest_span = 1e15;
  return dearest > 0 ? std::ldexp(1.0, std::ilogb(std::max({typical, dearest / widest_span, 1e-300}))) : 1;
}

}  // namespace pcycle
