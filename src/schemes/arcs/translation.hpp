#pragma once

#include "schemes/arcs/arc_scheme.hpp"

namespace pcycle {

/// The cycles of a solution, with their backups.
std::vector<Cycle> cycles_of(const ArcScheme& scheme, const Solution& solution);

/// The copies of those cycles that lie in the scheme's block, with as many of their backups as still fit.
Fractional fractional_of(ArcScheme& scheme, const std::vector<Cycle>& cycles);

}  // namespace pcycle
