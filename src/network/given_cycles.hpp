#pragma once

#include <vector>

#include "network/graph.hpp"
#include "pcycle/design.hpp"

namespace pcycle {

/// Only its nodes, links and copies, with the links filled in if it has none. The first node may be repeated
/// at the end. Throws `InputError` unless it is a simple cycle of the network, and just one.
Cycle checked_cycle(const Network& network, const Adjacency& hops, const Cycle& given);

/// The same for each. Equal cycles become the first of them, with the sum of their copies.
std::vector<Cycle> checked_cycles(const Network& network, const std::vector<Cycle>& given);

}  // namespace pcycle
