#pragma once

#include "schemes/shared/scheme.hpp"
#include "verify/backups.hpp"

namespace pcycle {

BackupPlan plan_of(const SharedScheme& scheme, const Solution& solution);

/// Of a plan with end-to-end backups, as far as it has the scheme's working paths.
Fractional fractional_of(SharedScheme& scheme, const BackupPlan& plan);

}  // namespace pcycle
