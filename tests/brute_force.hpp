#pragma once

#include "pcycle/design.hpp"

namespace pcycle::test {

/// The least spare cost for a routed network of a dozen links and a few units, by trying everything.
/// It follows the definitions in docs/model.md, and uses none of the solver's code.
double brute_force_optimum(const Network& network, Protection rule);

}  // namespace pcycle::test
