#include "colgen/integer/shortlist.hpp"

namespace pcycle {
namespace {

/// A scan of this many takes about as long as an exact frontier search.
constexpr int shortlist_length = 60'000;

}  // namespace

Shortlist::Shortlist(SearchState& state, Prices prices) : state_(state), prices_(std::move(prices)) {
  const CycleObjective valuation(state.block(), prices_);
  auto listing = list_cycles(valuation, state.cost() - valuation.total(), shortlist_length, state.deadline());
  listing_.rest = 0;  // if time ran out, nothing is known
  if (!listing) return;
  listing_ = std::move(*listing);
  state.charge(listing_.work);
  const double lowest = cycles().empty() ? listing_.rest : listing_.reduced_costs.front();
  floor_ = valuation.total() + std::min(lowest, 0.0) * state.most_copies();
  state.raise_bound(floor_);
}

double Shortlist::least_cost_beyond(int count) const {
  return least_cost_with(count < size_of(cycles()) ? listing_.reduced_costs[count] : listing_.rest);
}

int Shortlist::count_below(double cost) const {
  const auto fits = [&](double reduced_cost) { return least_cost_with(reduced_cost) < cost; };
  const auto& costs = listing_.reduced_costs;
  return static_cast<int>(std::partition_point(costs.begin(), costs.end(), fits) - costs.begin());
}

}  // namespace pcycle
