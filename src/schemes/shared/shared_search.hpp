#pragma once

#include "pcycle/solve.hpp"
#include "schemes/shared/sharing.hpp"

namespace pcycle {

struct SharedResult {
  BackupPlan plan;
  double lower_bound = 0;
  Stop stopped = Stop::unknown;
};

/// Column generation, then dives for plans, and branch and price on the spare units for the bound.
SharedResult share_spare(const Sharing& sharing, const Options& options, const Deadline& deadline);

}  // namespace pcycle
