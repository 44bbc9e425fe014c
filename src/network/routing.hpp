#pragma once

#include "pcycle/network.hpp"
#include "pcycle/solve.hpp"

namespace pcycle {

/// The network as a design holds it: each link with its cost, each demand with its route and route links.
/// For `Cost::equipment` the links must have their costs already. A given route is kept. Of equally cheap
/// routes the one with fewest hops wins, then the file's order. A route that is chosen here avoids, as far as
/// it can, being cut off by one of `failures` that leaves its ends joined.
Network routed(const Network& network, Cost cost, const std::vector<MultipleFailure>& failures = {});

/// How many of the demands that have no route in `given` have one of several cheapest in `chosen`.
std::size_t count_tied_routes(const Network& given, const Network& chosen);

/// The same as `routed` for a network with costs, but with its given routes set aside.
Network with_cheapest_routes(const Network& network);

}  // namespace pcycle
