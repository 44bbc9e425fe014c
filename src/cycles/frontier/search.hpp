#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "base/workers.hpp"
#include "cycles/frontier/diagram.hpp"
#include "cycles/objective.hpp"

namespace pcycle {

struct FrontierOptions {
  /// The most labels kept in a state of the diagram. If one finds no room the frontier search is a heuristic.
  int width = std::numeric_limits<int>::max();
  /// Cycles are ranked by their worth less `markup` times their cost.
  double markup = 1;
  double work_limit = std::numeric_limits<double>::infinity();
};

struct FrontierResult {
  /// If the frontier search was exact: no cycle's worth exceeds `markup` times its cost by more.
  std::optional<double> excess;
  /// The best cycles met. A frontier search that is short of memory forgets them before it gives up.
  std::vector<SimpleCycle> cycles;
  /// In nominal seconds.
  double work = 0;
};

/// Prices all cycles by dynamic programming over the diagram. A *label* is a part-built cycle: its profit
/// so far, which frontier vertices it holds, and the state of each open term. Labels in one state of the
/// diagram have the same completions, so one is dropped if it trails another by more than it can catch up.
FrontierResult search_frontier(const Diagram& diagram, const CycleObjective& objective,
                               const FrontierOptions& options, const Workers& workers,
                               const Deadline& deadline);

}  // namespace pcycle
