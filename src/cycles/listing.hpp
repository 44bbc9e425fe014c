#pragma once

#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "base/workers.hpp"
#include "cycles/objective.hpp"

// Pricing by valuing rings one by one.

namespace pcycle {

/// The most profitable of all rings.
struct Listing {
  /// The lowest reduced cost first.
  std::vector<Ring> rings;
  std::vector<double> reduced_costs;
  /// Every ring that is not listed has at least this reduced cost.
  double rest = std::numeric_limits<double>::infinity();
  double work = 0;
};

/// Walks through all rings, and keeps at most `most` of those with a reduced cost below `limit`.
/// Nothing if time runs out.
std::optional<Listing> list_rings(const Valuation& valuation, double limit, int most,
                                  const Deadline& deadline);

/// The most profitable of some rings.
struct Scan {
  std::vector<Ring> rings;
  /// No ring scanned has a greater profit.
  double excess = 0;
  /// None that has a cost is worth a greater multiple of it, and none that is free is worth more.
  double ratio = 1;
  double excess_if_free = 0;
  double work = 0;
};

Scan scan_rings(const Valuation& valuation, std::span<const Ring> rings, const Workers& workers);

/// Adds the profitable ones among the best rings of two parallel edges, which a diagram lacks. No such
/// ring is worth more than `markup` times its cost plus the result.
double price_edge_pairs(const Valuation& valuation, double markup, std::vector<Ring>& rings);

}  // namespace pcycle
