#include "colgen/state.hpp"

#include <cmath>
#include <numeric>
#include <stdexcept>

#include "base/work.hpp"
#include "problem/scaling.hpp"

namespace pcycle {
namespace {

double flow_units(const Block& block) {
  double units = 0;
  for (const FreeDemand& flow : block.flows) units += static_cast<double>(flow.units);
  return units;
}

}  // namespace

SearchState::SearchState(const Block& block, const Settings& settings)
    : settings_(settings),
      catalogue_(block),
      solution_(complete(catalogue_, {})),
      cost_(solution_.cost()),
      bound_(round_up(block.sunk_cost)) {}

void SearchState::changed() {
  const double ceiling = cost_ * (1 + 10 * rounding_allowance);
  if (claim_ > ceiling) claim_ = 0;
  if (raw_claim_ > ceiling) raw_claim_ = 0;
  if (bound_ > ceiling) throw std::logic_error("a lower bound is above the cost of a valid design");
  settings_.on_change();
}

double SearchState::offer(const Fractional& fractional) {
  constexpr double looks_at_each_entry = 40;
  charge(looks_at_each_entry * work::sparse_entry * size_of(fractional.cycles) * block().need_count());
  Solution solution = complete(catalogue_, fractional);
  const double cost = solution.cost();
  // A solution that fits the capacities beats any that does not.
  if (solution.overflow > 0 && solution_.overflow == 0) return std::numeric_limits<double>::infinity();
  if (cost <= cost_ || (solution.overflow == 0 && solution_.overflow > 0)) settle_for(std::move(solution));
  return cost;
}

void SearchState::settle_for(Solution solution) {
  solution_ = std::move(solution);
  cost_ = solution_.cost();
  changed();
}

double SearchState::round_up(double cost) const { return least_cost_from(cost, block().cost_step); }

void SearchState::raise_bound(double bound) {
  if (!(round_up(bound) > bound_)) return;
  bound_ = round_up(bound);
  changed();
}

void SearchState::take_claim(double bound) {
  // The simplex method overlooks a gain below its tolerance of 1e-7, and may do so for every copy.
  constexpr double overlooked_a_copy = 1e-6;
  raw_claim_ = std::max(raw_claim_, bound);
  bound -= overlooked_a_copy * (most_copies() + flow_units(block()));
  if (!(round_up(bound) > claim_)) return;
  claim_ = round_up(bound);
  changed();
}

void SearchState::raise_bound(double total, double markup, double excess) {
  // A solution's cycles are worth at least `total`, and at most markup * cost + excess * copies. Lower prices
  // leave the sunk cost as it is.
  const double sunk = block().sunk_cost;
  raise_bound(sunk + (total - sunk - std::max(excess, 0.0) * most_copies()) / std::max(markup, 1.0));
}

double SearchState::most_copies() const {
  // Each copy of a solution with none to spare restores a unit that no other does.
  double units = std::accumulate(block().needs.begin(), block().needs.end(), 0.0);
  for (const FreeDemand& flow : block().flows)
    units += 2.0 * flow.most_hops * static_cast<double>(flow.units);
  double cheapest = std::numeric_limits<double>::infinity();
  for (const auto& edge : block().edges) cheapest = std::min(cheapest, edge.cost);
  return cheapest > 0 ? std::min(units, cost_ / (2 * cheapest)) : units;
}

bool SearchState::within_gap() const {
  constexpr double negligible_gap = 1e-4;
  if (solution_.overflow > 0) {
    // There is little point in the cheapest solution that does not fit, once the bound says that none will.
    constexpr double enough_work = 3;
    const double price = block().overflow_price;
    const double without_overflow = cost_ - price * static_cast<double>(solution_.overflow);
    return cost_ - bound() < price / 2 || (work_ > enough_work && bound() > without_overflow + price / 4);
  }
  const bool only_allowance_left = raw_claim_ >= cost_ && gap_is_within(cost_, bound(), negligible_gap);
  return only_allowance_left || gap_is_within(cost_, bound(), settings_.gap);
}

bool SearchState::gap_is_within(double cost, double bound, double gap) {
  return cost - bound <= cost * std::max(gap, 10 * rounding_allowance);
}

}  // namespace pcycle
