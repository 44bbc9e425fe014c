#pragma once

#include <vector>

#include "schemes/pcycle/scheme.hpp"

// Between a block's solutions and a design's cycles and routes.

namespace pcycle {

/// Those of the cycles that lie in the block.
Fractional fractional_of(CycleScheme& scheme, const std::vector<Cycle>& cycles);

/// Each says what its copies do.
std::vector<Cycle> cycles_of(const CycleScheme& scheme, const Solution& solution);

/// The network's demands on the routes chosen. A demand appears once for each.
std::vector<Demand> demands_of(const Network& network, const CycleScheme& scheme, const Solution& solution);

}  // namespace pcycle
