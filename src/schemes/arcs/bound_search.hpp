#pragma once

#include "schemes/arcs/arc_scheme.hpp"

namespace pcycle {

/// Solves the LP on a `Mixture` and proves its prices, but looks for no solution. It is the search for a
/// scheme whose short arcs yield more, and needs cycles few enough to list.
std::unique_ptr<Search> bound_search(ArcScheme& scheme, SearchState& state);

}  // namespace pcycle
