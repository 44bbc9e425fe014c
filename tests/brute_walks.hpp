#pragma once

#include "pcycle/network.hpp"

namespace pcycle::test {

/// The least spare cost of non-simple or `encircling` p-cycles, by trying all closed walks. The network is
/// routed and biconnected, and has a few links and units. It uses none of the solver's code.
double brute_force_with_walks(const Network& network, bool encircling);

}  // namespace pcycle::test
