#pragma once

#include <string>
#include <vector>

#include "network/cycle_limits.hpp"
#include "pcycle/design.hpp"

namespace pcycle {

/// Holds a design without structural faults to its links' capacities, its constraints, and what it kept.
std::vector<std::string> constraint_faults(const Design& design, const CycleLimits& limits);

}  // namespace pcycle
