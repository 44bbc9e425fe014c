#pragma once

#include "schemes/arcs/arc_scheme.hpp"

namespace pcycle {

/// `Scheme::thin_out` on a `Mixture`. It drops the cycles with the fewest copies for as long as the others
/// can make up for them within the allowance, and then dives.
void use_few_cycles(ArcScheme& scheme, SearchState& state, double allowance);

}  // namespace pcycle
