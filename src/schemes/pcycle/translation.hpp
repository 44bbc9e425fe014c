#pragma once

#include <vector>

#include "schemes/pcycle/scheme.hpp"

// Between a block's solutions and a design's cycles and routes.

namespace pcycle {

/// Those of the cycles that lie in the block.
Fractional fractional_of(CycleScheme& scheme, const std::vector<Structure>& cycles);

/// Each says what its copies do when a node or several links fail.
std::vector<Structure> structures_of(const CycleScheme& scheme, const Problem& problem,
                                     const Solution& solution);

/// The reroutes by which some copies of a cycle give a pattern. `places` is as `places_on` gives it.
std::vector<Reroute> reroutes_of(const Block& block, const SimpleCycle& cycle, std::span<const int> places,
                                 const Pattern& pattern, Units first_copy, Units copies);

/// A certificate's rows for a need, but for their price.
std::vector<Certificate::Price> price_rows(const CycleScheme& scheme, int need);

/// The network's demands on the routes chosen. A demand appears once for each.
std::vector<Demand> demands_of(const Network& network, const CycleScheme& scheme, const Solution& solution);

}  // namespace pcycle
