#pragma once

#include "problem/problem.hpp"
#include "schemes/shared/scheme.hpp"

namespace pcycle {

/// A structure for each link's spare units, and one for each leg of a backup.
std::vector<Structure> structures_of(const SharedScheme& scheme, const Problem& problem,
                                     const Solution& solution);

/// Those of the end-to-end backups whose whole route is one of the scheme's working paths.
Fractional fractional_of(SharedScheme& scheme, const std::vector<Structure>& structures);

}  // namespace pcycle
