#pragma once

#include <vector>

#include "problem/block.hpp"
#include "problem/problem.hpp"

namespace pcycle {

/// The blocks that have traffic or kept cycles. Throws `NoDesignError` if a kept cycle is beyond the limits.
std::vector<Block> blocks_for(const Problem& problem);

/// What no allowed cycle can protect on the routes of a routed network.
std::vector<Unprotected> unprotectable(const Network& network, Protection rule,
                                       const Constraints& constraints);

}  // namespace pcycle
