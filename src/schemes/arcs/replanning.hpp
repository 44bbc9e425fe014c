#pragma once

#include "colgen/state.hpp"

namespace pcycle {

/// Local search for a scheme whose columns serve needs only through their choices. It rounds `guide` up, and
/// then takes away each copy that the others can do without if they change their patterns.
void replan(SearchState& state, const Fractional& guide, Random& random);

}  // namespace pcycle
