#pragma once

#include <optional>

#include "cycles/simple_cycle.hpp"

namespace pcycle {

/// A canonical cycle in which a random path across this one takes the place of an arc, mostly the shorter.
/// Nothing if the draw gave none that is allowed.
std::optional<SimpleCycle> neighbour_of(const Graph& graph, const SimpleCycle& cycle, Random& random);

}  // namespace pcycle
