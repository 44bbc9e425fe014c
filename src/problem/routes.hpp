#pragma once

#include <optional>
#include <span>
#include <vector>

#include "colgen/scheme.hpp"
#include "problem/block.hpp"

// The search for working routes. A route's key is its edges.

namespace pcycle {

/// Fills in `block.routes`. Each usual route is one that as many failures as possible leave standing.
void add_free_demands(const Problem& problem, Block& block);

// These two are as in `Scheme`.
std::vector<BestRoute> best_routes(const Block& block, std::span<const double> prices);
std::optional<std::vector<RoutePtr>> routes_within(const Block& block, std::span<const double> prices,
                                                   double margin, int most);

}  // namespace pcycle
