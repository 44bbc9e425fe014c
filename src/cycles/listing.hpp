#pragma once

#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "base/workers.hpp"
#include "cycles/objective.hpp"

// Pricing by valuing cycles one by one.

namespace pcycle {

/// The most profitable of all cycles.
struct Listing {
  /// The lowest reduced cost first.
  std::vector<SimpleCycle> cycles;
  std::vector<double> reduced_costs;
  /// Every cycle that is not listed has at least this reduced cost.
  double rest = std::numeric_limits<double>::infinity();
  double work = 0;
};

/// Walks through all cycles, and keeps at most `most` of those with a reduced cost below `limit`.
/// Nothing if time runs out.
std::optional<Listing> list_cycles(const CycleObjective& objective, double limit, int most,
                                   const Deadline& deadline);

/// The most profitable of some cycles.
struct Scan {
  std::vector<SimpleCycle> cycles;
  /// No cycle scanned has a greater profit.
  double excess = 0;
  /// None that has a cost is worth a greater multiple of it, and none that is free is worth more.
  double ratio = 1;
  double excess_if_free = 0;
  double work = 0;
};

Scan scan_cycles(const CycleObjective& objective, std::span<const SimpleCycle> cycles,
                 const Workers& workers);

/// Adds the profitable ones among the best cycles of two parallel edges, which a diagram lacks. No such
/// cycle is worth more than `markup` times its cost plus the result.
double price_edge_pairs(const CycleObjective& objective, double markup, std::vector<SimpleCycle>& cycles);

}  // namespace pcycle
