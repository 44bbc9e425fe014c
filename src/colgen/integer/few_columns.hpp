#pragma once

#include "colgen/state.hpp"

namespace pcycle {

/// Replaces the solution by one with as few distinct columns as can be found for at most `allowance` more,
/// both in spare cost and in all. It is a heuristic, and leaves the bound as it is.
void use_few_columns(SearchState& state, double allowance);

}  // namespace pcycle
