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
  /// It may take up to twice this, if that ends the search.
  double work_limit = std::numeric_limits<double>::infinity();
  /// Once a layer has this many labels, it pays to work out the terms' `Futures`.
  int crowd = std::numeric_limits<int>::max();
  /// In such a layer a label may be credited with a part of this, so that it can stand for more others; with
  /// all of it if the work limit is near, or without one the deadline. That *relaxes* the search: its bounds
  /// hold, but may be too high.
  double most_credit = 0;
};

struct FrontierResult {
  /// If no label lacked room: no cycle's worth exceeds `markup` times its cost by more.
  std::optional<double> excess;
  /// And no cycle is worth more than this, which is at least `markup`, times its cost. It may be infinite.
  double ratio = std::numeric_limits<double>::infinity();
  /// The best cycles met. A frontier search that is short of memory forgets them before it gives up.
  std::vector<SimpleCycle> cycles;
  /// In nominal seconds.
  double work = 0;
  /// What all layers would take at the same pace.
  double full_work = 0;
};

/// Prices all cycles by dynamic programming over the diagram. A *label* is a part-built cycle: its profit
/// so far, which frontier vertices it holds, and the state of each open term. A `Sieve` keeps those that
/// matter.
FrontierResult search_frontier(const Diagram& diagram, const CycleObjective& objective,
                               const FrontierOptions& options, const Workers& workers,
                               const Deadline& deadline);

}  // namespace pcycle
