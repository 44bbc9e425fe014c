#include "colgen/integer/shortlist.hpp"

#include "colgen/tuning.hpp"

namespace pcycle {

Shortlist::Shortlist(SearchState& state, Pricer& pricer, Prices prices)
    : state_(state), prices_(std::move(prices)) {
  const Duals duals(state.scheme(), prices_);
  auto listed = pricer.list(duals, state.cost() - duals.objective(), tuning::longest_list);
  if (!listed) return;
  list_ = std::move(*listed);
  const double lowest = list_.reduced_costs.empty() ? list_.rest : list_.reduced_costs.front();
  floor_ = duals.objective() + std::min(lowest, 0.0) * state.most_copies();
  state.raise_bound(floor_, Evidence::prices);
}

double Shortlist::least_cost_beyond(int count) const {
  return least_cost_with(count < size_of(list_.reduced_costs) ? list_.reduced_costs[count] : list_.rest);
}

int Shortlist::count_below(double cost) const {
  const auto fits = [&](double reduced_cost) { return least_cost_with(reduced_cost) < cost; };
  const auto& costs = list_.reduced_costs;
  return static_cast<int>(std::partition_point(costs.begin(), costs.end(), fits) - costs.begin());
}

}  // namespace pcycle
