#pragma once

#include "schemes/walks/scheme.hpp"

namespace pcycle {

/// The walks of a solution, with their arcs.
std::vector<Structure> structures_of(const WalkScheme& scheme, const Problem& problem,
                                     const Solution& solution);

/// The copies of those walks that lie in the scheme's block.
Fractional fractional_of(WalkScheme& scheme, const std::vector<Structure>& walks);

}  // namespace pcycle
