#pragma once

#include "base/workers.hpp"
#include "pcycle/compare.hpp"
#include "restoration/switching.hpp"

namespace pcycle {

/// Fills in who switches under single failures, how far from the failure, and onto how long a path.
void count_switches(const Switching& switching, const Workers& workers, SchemeResult& result);

}  // namespace pcycle
