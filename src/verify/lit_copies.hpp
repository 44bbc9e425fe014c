#pragma once

#include <functional>
#include <string>
#include <vector>

#include "pcycle/plan.hpp"

namespace pcycle {

/// How many of some copies of a cycle can carry light along a bypass.
using LitCopies = std::function<double(std::size_t cycle, Bypass bypass, Units first_copy, Units copies)>;

/// `verify`, counting only the copies that are lit.
std::vector<std::string> design_faults(const Design& design, const LitCopies& lit);

/// `verify_plan`, for a plan whose design is known to be valid.
std::vector<std::string> lighting_faults(const Plan& plan);

}  // namespace pcycle
