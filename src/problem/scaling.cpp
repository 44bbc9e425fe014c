#include "problem/scaling.hpp"

#include <cmath>
#include <numeric>

#include "cycles/simple_cycle.hpp"

namespace pcycle {
namespace {

/// The mean cost of an edge. Where costs are far apart some may mean "never use this", so it is then the
/// mean along the cheapest cycles that meet the needs.
double typical_cost(const Block& block) {
  constexpr double far_apart = 1e3;
  constexpr double widest_span = 1e15;  // that the solvers take
  double total = 0;
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  for (const auto& edge : block.edges) {
    total += edge.cost;
    most = std::max(most, edge.cost);
    if (edge.cost > 0) least = std::min(least, edge.cost);
  }
  if (most <= far_apart * least) return total / block.edge_count();
  double paid = 0;
  double units = 0;
  for (int need = 0; need < block.need_count(); ++need) {
    if (block.needs[need] == 0) continue;
    const SimpleCycle cycle = short_cycle_for(block, need);
    paid += static_cast<double>(block.needs[need]) * cost_of(block, cycle);
    units += static_cast<double>(block.needs[need]) * size_of(cycle.edges);
  }
  return std::max({paid / std::max(units, 1.0), least, most / widest_span});
}

}  // namespace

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

void rescale_costs(Block& block) {
  const double typical = typical_cost(block);
  if (typical == 0) return;
  block.cost_scale = std::ldexp(1.0, std::ilogb(std::max(typical, 1e-300)));
  std::vector<double> costs;
  for (const auto& edge : block.edges) costs.push_back(edge.cost);
  block.cost_step = common_step(costs) / block.cost_scale;
  for (auto& edge : block.edges) edge.cost /= block.cost_scale;
}

}  // namespace pcycle
