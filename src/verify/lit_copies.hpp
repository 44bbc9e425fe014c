#pragma once

#include <functional>
#include <string>
#include <vector>

#include "pcycle/design.hpp"

namespace pcycle {

/// How many of some copies of a cycle can carry light along a bypass.
using LitCopies = std::function<double(std::size_t cycle, Bypass bypass, Units first_copy, Units copies)>;

/// `verify`, counting only the copies that are lit.
std::vector<std::string> design_faults(const Design& design, const LitCopies& lit);

}  // namespace pcycle
