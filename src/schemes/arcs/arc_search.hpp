#pragma once

#include "schemes/arcs/arc_scheme.hpp"

namespace pcycle {

/// Column generation and dives on a `Mixture`, two at a time, beside the bounds. On a small block the staged
/// search then takes turns with them, since only that can branch.
std::unique_ptr<Search> arc_search(ArcScheme& scheme, SearchState& state);

}  // namespace pcycle
