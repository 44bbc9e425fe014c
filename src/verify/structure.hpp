#pragma once

#include <string>
#include <vector>

#include "pcycle/design.hpp"

namespace pcycle {

/// Faults that make a replay meaningless: a missing route or cost, a cycle that is not one, a bypass
/// that leaves its cycle or crosses the failed node, a channel or a copy used twice.
std::vector<std::string> structural_faults(const Design& design);

}  // namespace pcycle
