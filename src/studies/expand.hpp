#pragma once

#include <functional>

#include "pcycle/expand.hpp"

// `expand`, for a caller who runs the trials elsewhere.

namespace pcycle {

/// A design for a network that has some more links than that of `start`, at the end of its list. They join
/// the risk groups that they name. None if nothing fits the capacities.
std::optional<Design> try_links(const Network& network, Options options, const Design& start);

/// Calls `try_links` for each network, with about so many seconds in all. It may return fewer if it is
/// interrupted.
using TrialRunner = std::function<std::vector<std::optional<Design>>(const std::vector<Network>&,
                                                                     const Design& start, double seconds)>;

Expansion expand_with(const Network& network, const std::vector<CandidateLink>& candidates,
                      const Options& options, const TrialRunner& run);

}  // namespace pcycle
