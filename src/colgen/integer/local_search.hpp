#pragma once

#include "colgen/pool.hpp"
#include "colgen/state.hpp"

namespace pcycle {

/// Swaps single copies in the best solution, always staying cheaper than it, until no need is short. A need
/// that stays short gains weight, which leads the search out of dead ends. It needs no LP, so it takes far
/// more steps than a dive; that suits short columns, of which each serves few needs.
void search_locally(SearchState& state, Pool& pool, const Prices& prices, Random& random, double work_limit);

}  // namespace pcycle
