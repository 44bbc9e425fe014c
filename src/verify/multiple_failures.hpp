#pragma once

#include <string>
#include <vector>

#include "verify/deliveries.hpp"

namespace pcycle {

/// Replays each failure of several links against the arcs planned for it. The design's structure must be
/// sound.
std::vector<std::string> multiple_failure_faults(const Design& design, CycleFinder& limits,
                                                 const LitCopies& lit, const Deliveries* deliveries);

/// Calls `visit(demand, ends)` for each two nodes that switch a demand under one of those failures.
void for_each_gap(const Design& design, CycleFinder& limits, const MultipleFailure& failure,
                  const std::function<void(std::size_t, std::pair<NodeId, NodeId>)>& visit);

}  // namespace pcycle
