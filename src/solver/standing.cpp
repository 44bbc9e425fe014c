#include "solver/standing.hpp"

#include <cmath>
#include <numeric>
#include <stdexcept>

#include "base/work.hpp"

namespace pcycle {
namespace {

/// Far more than the relative error of the sums behind a bound.
constexpr double rounding_allowance = 1e-10;

}  // namespace

Standing::Standing(const Block& block, const Setting& setting)
    : setting_(setting), catalogue_(block), plan_(complete(catalogue_, {})), cost_(plan_.cost()) {}

void Standing::changed() {
  const double ceiling = cost_ * (1 + 10 * rounding_allowance);
  if (claim_ > ceiling) claim_ = 0;
  if (raw_claim_ > ceiling) raw_claim_ = 0;
  if (bound_ > ceiling) throw std::logic_error("a lower bound is above the cost of a valid design");
  setting_.on_change();
}

double Standing::offer(const Mix& mix) {
  constexpr double looks_at_each_entry = 40;
  charge(looks_at_each_entry * work::sparse_entry * size_of(mix.rings) * block().need_count());
  Plan plan = complete(catalogue_, mix);
  const double cost = plan.cost();
  if (cost <= cost_) {
    plan_ = std::move(plan);
    cost_ = cost;
    changed();
  }
  return cost;
}

double Standing::round_up(double cost) const {
  const double safe = cost * (1 - rounding_allowance);
  const double step = block().cost_step;
  return step > 0 ? std::ceil(safe / step - 1e-6) * step : safe;
}

void Standing::raise_bound(double bound) {
  if (!(round_up(bound) > bound_)) return;
  bound_ = round_up(bound);
  changed();
}

void Standing::take_claim(double bound) {
  // The simplex method overlooks a gain below its tolerance of 1e-7, and may do so for every copy.
  constexpr double overlooked_a_copy = 1e-6;
  raw_claim_ = std::max(raw_claim_, bound);
  bound -= overlooked_a_copy * most_copies();
  if (!(round_up(bound) > claim_)) return;
  claim_ = round_up(bound);
  changed();
}

void Standing::raise_bound(double total, double markup, double excess) {
  // A plan's rings are worth at least `total`, and at most markup * cost + excess * copies.
  raise_bound((total - std::max(excess, 0.0) * most_copies()) / markup);
}

double Standing::most_copies() const {
  // Each copy of a plan with none to spare restores a unit that no other does.
  const double units = std::accumulate(block().needs.begin(), block().needs.end(), 0.0);
  double cheapest = std::numeric_limits<double>::infinity();
  for (const auto& edge : block().edges) cheapest = std::min(cheapest, edge.cost);
  return cheapest > 0 ? std::min(units, cost_ / (2 * cheapest)) : units;
}

bool Standing::within_gap() const {
  constexpr double negligible_gap = 1e-4;
  const bool only_allowance_left = raw_claim_ >= cost_ && gap_is_within(cost_, bound(), negligible_gap);
  return only_allowance_left || gap_is_within(cost_, bound(), setting_.gap);
}

bool Standing::gap_is_within(double cost, double bound, double gap) {
  return cost - bound <= cost * std::max(gap, 10 * rounding_allowance);
}

}  // namespace pcycle
