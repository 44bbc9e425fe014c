#pragma once

#include "pcycle/solve.hpp"

namespace pcycle::test {

/// The least spare cost under `segment` or `path` for a routed network of a few links and units, by trying
/// ever dearer sets of copies; infinite if nothing fits. It protects what `given` does, and uses none of the
/// solver's code.
double brute_force_with_backups(const Network& network, const Options& options, const Design& given);

}  // namespace pcycle::test
