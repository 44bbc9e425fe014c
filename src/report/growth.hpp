#pragma once

#include <string>
#include <vector>

#include "pcycle/plan.hpp"

namespace pcycle {

/// A warning for each option in which a design differs from the one that it keeps.
std::vector<std::string> changes_since(const Design& kept, const Design& design);

/// The same for a plan, and one if it lacks some of the kept channels.
std::vector<std::string> plan_changes_since(const Plan& kept, const Plan& plan);

}  // namespace pcycle
