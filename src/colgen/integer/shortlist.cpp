#include "colgen/integer/shortlist.hpp"

namespace pcycle {
namespace {

/// A scan of this many takes about as long as an exact sweep.
constexpr int shortlist_length = 60'000;

}  // namespace

Shortlist::Shortlist(Standing& standing, Prices prices) : standing_(standing), prices_(std::move(prices)) {
  const Valuation valuation(standing.block(), prices_);
  auto listing =
      list_rings(valuation, standing.cost() - valuation.total(), shortlist_length, standing.deadline());
  listing_.rest = 0;  // if time ran out, nothing is known
  if (!listing) return;
  listing_ = std::move(*listing);
  standing.charge(listing_.work);
  const double lowest = rings().empty() ? listing_.rest : listing_.reduced_costs.front();
  floor_ = valuation.total() + std::min(lowest, 0.0) * standing.most_copies();
  standing.raise_bound(floor_);
}

double Shortlist::least_cost_beyond(int count) const {
  return least_cost_with(count < size_of(rings()) ? listing_.reduced_costs[count] : listing_.rest);
}

int Shortlist::count_below(double cost) const {
  const auto fits = [&](double reduced_cost) { return least_cost_with(reduced_cost) < cost; };
  const auto& costs = listing_.reduced_costs;
  return static_cast<int>(std::partition_point(costs.begin(), costs.end(), fits) - costs.begin());
}

}  // namespace pcycle
