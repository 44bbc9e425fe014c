#pragma once

#include "schemes/arcs/arc_scheme.hpp"

namespace pcycle {

/// The cycles of a solution, with their backups.
std::vector<Structure> structures_of(const ArcScheme& scheme, const Problem& problem,
                                     const Solution& solution);

/// The copies of those cycles that lie in the scheme's block, with as many of their backups as still fit.
Fractional fractional_of(ArcScheme& scheme, const std::vector<Structure>& cycles);

/// A certificate's rows for a need, but for their price.
std::vector<Certificate::Price> price_rows(const ArcScheme& scheme, int need);

}  // namespace pcycle
