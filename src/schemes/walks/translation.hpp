#pragma once

#include "schemes/walks/scheme.hpp"
#include "verify/walks.hpp"

namespace pcycle {

/// The walks of a solution, with their arcs.
std::vector<WalkCopies> walks_of(const WalkScheme& scheme, const Network& network, const Solution& solution);

/// The copies of those walks that lie in the scheme's block.
Fractional copies_of(WalkScheme& scheme, const std::vector<WalkCopies>& walks);

}  // namespace pcycle
