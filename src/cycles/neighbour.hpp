#pragma once

#include <optional>

#include "cycles/simple_cycle.hpp"

namespace pcycle {

/// A canonical cycle in which a random path across this one takes the place of an arc: of the longer
/// one at the given chance. Nothing if the draw gave none that is allowed.
std::optional<SimpleCycle> neighbour_of(const Graph& graph, const SimpleCycle& cycle, Random& random,
                                        double chance_of_longer_arc = 0.1);

}  // namespace pcycle
