#pragma once

#include <optional>

#include "base/deadline.hpp"
#include "verify/bound/tariff.hpp"

namespace pcycle {

/// What one copy earns, less its links' budgets. `links[i]` leads on from `nodes[i]`.
Amount profit_of(const Network& network, const Tariff& tariff, const Cycle& cycle);

/// An allowed cycle with a profit, if there is one and the deadline has not passed.
std::optional<Cycle> cycle_that_earns_too_much(const Network& network, const Tariff& tariff,
                                               const CycleLimits& limits, const Deadline& deadline);

}  // namespace pcycle
