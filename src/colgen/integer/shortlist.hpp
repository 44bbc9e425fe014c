#pragma once

#include "colgen/state.hpp"
#include "cycles/listing.hpp"

namespace pcycle {

/// Reduced-cost fixing. A solution costs at least the LP's bound plus the reduced cost of any cycle or
/// pattern in it, so a search for cheap solutions needs only the cycles and patterns that are nearly free.
class Shortlist {
 public:
  /// Walks through all cycles, and raises the bound. The nearer the prices are to optimal, the fewer cycles
  /// matter.
  Shortlist(SearchState& state, Prices prices);

  [[nodiscard]] const Prices& prices() const { return prices_; }
  /// The lowest reduced cost first.
  [[nodiscard]] std::span<const SimpleCycle> cycles() const { return listing_.cycles; }

  /// No solution with a cycle or pattern of this reduced cost is cheaper.
  [[nodiscard]] double least_cost_with(double reduced_cost) const {
    return state_.round_up(floor_ + reduced_cost);
  }
  /// No solution that costs less has a route whose price is this far above the best.
  [[nodiscard]] double margin_below(double cost) const { return cost * (1 + 1e-9) - floor_; }
  /// No solution is cheaper that has a cycle other than the first `count`.
  [[nodiscard]] double least_cost_beyond(int count) const;
  /// How many of the first cycles can be in a solution that costs less than `cost`.
  [[nodiscard]] int count_below(double cost) const;

 private:
  SearchState& state_;
  Prices prices_;
  Listing listing_;
  double floor_ = 0;
};

}  // namespace pcycle
