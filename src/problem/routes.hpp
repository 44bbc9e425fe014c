#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "problem/block.hpp"

// The search for working routes. A route's *price* is its cost plus the prices of its rows.

namespace pcycle {

/// Also counts the single failures that it cannot survive.
Route route_along(const Block& block, int flow, std::vector<int> edges, int* exposure = nullptr);

double price_of(const Route& route, std::span<const double> prices);

/// Moves each flow's usual route to one that more failures leave standing, if there is one.
void shelter_usual_routes(Block& block);

struct BestRoute {
  /// Null if none beats the usual route.
  RoutePtr route;
  /// No allowed route of the flow has a lower price.
  double least_price = 0;
};

/// One for each flow.
std::vector<BestRoute> best_routes(const Block& block, std::span<const double> prices);

/// The allowed routes, other than the usual ones, whose price is less than `margin` above their flow's
/// least. Nothing if there are more than `most`.
std::optional<std::vector<RoutePtr>> routes_within(const Block& block, std::span<const double> prices,
                                                   double margin, int most);

}  // namespace pcycle
