#include "colgen/state.hpp"

#include <cmath>
#include <utility>

#include "base/invariant.hpp"
#include "base/work.hpp"
#include "colgen/costs.hpp"

namespace pcycle {
namespace {

double demand_units(const Formulation& formulation) {
  double units = 0;
  for (const auto& demand : formulation.demands) units += static_cast<double>(demand.units);
  return units;
}

}  // namespace

std::unique_ptr<Search> Scheme::relaxation(SearchState& /*state*/) { return nullptr; }

SearchState::SearchState(Scheme& scheme, const Settings& settings)
    : settings_(settings),
      scheme_(scheme),
      solution_(timesheet_.time(Task::rounding, [&] { return scheme.complete({}, settings.deadline); })),
      cost_(solution_.cost()),
      bound_(round_up(formulation().sunk_cost)) {}

void SearchState::changed() {
  const double ceiling = cost_ * (1 + 10 * rounding_allowance);
  if (claim_ > ceiling) claim_ = 0;
  if (raw_claim_ > ceiling) raw_claim_ = 0;
  ensure(bound_ <= ceiling, "no lower bound is above the cost of a valid design");
  settings_.on_change();
}

double SearchState::offer(const Fractional& fractional) {
  constexpr double looks_at_each_entry = 40;
  charge(looks_at_each_entry * work::sparse_entry * size_of(fractional.columns) * formulation().column_size);
  Solution solution =
      timesheet_.time(Task::rounding, [&] { return scheme_.complete(fractional, deadline()); });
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

double SearchState::round_up(double cost) const { return least_cost_from(cost, formulation().cost_step); }

void SearchState::raise_bound(double bound, Evidence evidence) {
  if (!(round_up(bound) > bound_)) return;
  bound_ = round_up(bound);
  evidence_ = evidence;
  changed();
}

void SearchState::take_claim(double bound) {
  // The simplex method overlooks a gain below its tolerance of 1e-7, and may do so for every copy.
  constexpr double overlooked_a_copy = 1e-6;
  raw_claim_ = std::max(raw_claim_, bound);
  bound -= overlooked_a_copy * (most_copies() + demand_units(formulation()));
  if (!(round_up(bound) > claim_)) return;
  claim_ = round_up(bound);
  changed();
}

void SearchState::raise_farley_bound(const std::vector<double>& prices, double total, double markup,
                                     double excess) {
  // A solution's columns are worth at least `total`, and at most markup * cost + excess * copies. Lower
  // prices leave the sunk cost as it is.
  const double sunk = formulation().sunk_cost;
  excess = std::max(excess, 0.0);
  markup = std::max(markup, 1.0);
  raise_bound(sunk + (total - sunk - excess * most_copies()) / markup, Evidence::prices);

  // A higher markup takes up the excess, unless a column may be free.
  if (const double cheapest = formulation().least_column_cost; cheapest > 0)
    markup += std::exchange(excess, 0) / cheapest;
  const double bound = sunk + (total - sunk - excess * most_copies()) / markup;
  if (bound <= sunk ||
      std::pair(excess == 0, bound) <=
          std::pair(price_witness_.excess == 0 && price_witness_.bound > 0, price_witness_.bound))
    return;
  price_witness_ = {prices, excess, bound};
  for (double& price : price_witness_.prices) price /= markup;
}

void SearchState::run_beside(Task task, const std::function<void()>& background,
                             const std::function<void()>& foreground) {
  timesheet_.time(task, [&] {
    settings_.workers.run_both([&] { timesheet_.time(Task::other, foreground); }, background);
  });
}

double SearchState::most_copies() const {
  const double cheapest = formulation().least_column_cost;
  return cheapest > 0 ? std::min(formulation().most_copies, cost_ / cheapest) : formulation().most_copies;
}

bool SearchState::within_gap() const {
  constexpr double negligible_gap = 1e-4;
  if (solution_.overflow > 0) {
    // There is little point in the cheapest solution that does not fit, once the bound says that none will.
    constexpr double enough_work = 3;
    const double price = formulation().overflow_price;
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
