#include "colgen/duals.hpp"

#include <cmath>

#include "base/ablation.hpp"
#include "base/invariant.hpp"

namespace pcycle {

Prices tidy_prices(const Formulation& formulation, Prices prices) {
  constexpr double grid = 0x1p-36;
  constexpr double noise = 1e-10;
  prices.resize(formulation.row_count() + formulation.lazy_row_count);
  for (int row = 0; row < size_of(prices); ++row) {
    const bool is_need = row < formulation.need_count;
    const bool priced = prices[row] > noise && (!is_need || formulation.may_have_traffic[row]);
    prices[row] = priced ? std::round(prices[row] / grid) * grid : 0;
    if (!is_need && row < formulation.row_count())
      prices[row] = std::min(prices[row], formulation.overflow_price);
  }
  return prices;
}

double price_of(const Route& route, std::span<const double> prices) {
  double price = route.cost;
  for (const int row : route.rows) price += prices[row];
  return price;
}

Duals::Duals(const Scheme& scheme, Prices prices, BranchingDuals branching, Prices rebates)
    : scheme_(scheme),
      prices_(std::move(prices)),
      branching_(std::move(branching)),
      rebates_(std::move(rebates)) {
  const Formulation& formulation = scheme.formulation();
  ensure(size_of(prices_) == formulation.row_count() + formulation.lazy_row_count, "each row has a price");
  ensure(std::all_of(prices_.begin(), prices_.end(), [](double price) { return price >= 0; }),
         "no price is negative");
}

double Duals::objective() const {
  if (objective_) return *objective_;
  const Formulation& formulation = scheme_.formulation();
  double sum = formulation.working_cost;
  for (int row = 0; row < formulation.row_count(); ++row)
    sum += prices_[row] * static_cast<double>(formulation.required[row]);
  for (int row = 0; row < size_of(rebates_); ++row) {
    if (rebates_[row] == 0) continue;
    const auto units = static_cast<double>(formulation.required[row]);
    sum -= rebates_[row] * (units - std::ceil(units / formulation.units_a_copy));
  }
  const std::vector<BestRoute> routes = scheme_.best_routes(prices_);
  for (std::size_t i = 0; i < routes.size(); ++i) {
    const auto& [units, usual] = formulation.demands[i];
    sum -= (price_of(usual, prices_) - routes[i].least_price) * static_cast<double>(units);
  }
  for (const auto& [column, copies] : formulation.kept) sum -= profit(*column) * static_cast<double>(copies);
  return objective_.emplace(sum);
}

Duals::Best& Duals::best(int choice) const {
  if (choice >= size_of(best_)) best_.resize(scheme_.choice_count());
  return best_[choice];
}

const Pattern& Duals::pattern(int choice) const {
  Best& known = best(choice);
  if (!known.is_filled) {
    constexpr double tie_break = 1e-12;
    known.pattern = scheme_.best_pattern(choice, [&](int need) { return prices_[need] + tie_break; });
    known.worth = worth(known.pattern);
    known.is_filled = true;
    ++choices_valued_;
  }
  return known.pattern;
}

double Duals::worth(int choice) const {
  Best& known = best(choice);
  if (known.worth >= 0) return known.worth;
  // Filling a pattern up with needs that have no price is worth saving only where patterns are dear.
  if (scheme_.formulation().pattern_work <= work::subproblem || !switched_on("lazy patterns"))
    return worth(pattern(choice));
  ++choices_valued_;
  return known.worth = worth(scheme_.best_pattern(choice, [&](int need) { return prices_[need]; }));
}

double Duals::worth(const Pattern& pattern) const {
  double sum = 0;
  for (const int need : pattern) sum += prices_[need];
  for (std::size_t i = 1; !rebates_.empty() && i < pattern.size(); ++i)
    sum -= pattern[i] == pattern[i - 1] ? rebates_[pattern[i]] : 0;
  return sum;
}

double Duals::profit(const Column& column) const {
  double sum = -column.cost;
  for (const auto [row, units] : column.covers) sum += prices_[row] * units;
  for (const int choice : column.choices) sum += worth(choice);
  if (scheme_.formulation().lazy_row_count > 0) {
    for (const auto [row, units] : scheme_.lazy_covers(column)) sum += prices_[row] * units;
  }
  if (!rebates_.empty()) {
    for (const auto [row, units] : column.covers) sum -= rebates_[row] * std::max(0, units - 1);
  }
  if (!branching_.empty()) {
    for (const int total : column.totals) sum += branching_[total];
  }
  return sum;
}

}  // namespace pcycle
