#pragma once

#include "colgen/pricer.hpp"

namespace pcycle {

/// Reduced-cost fixing. A solution costs at least the LP's bound plus the reduced cost of any column or
/// pattern in it, so a search for cheap solutions needs only the columns and patterns that are nearly free.
class Shortlist {
 public:
  /// Walks through all columns, and raises the bound. The nearer the prices are to optimal, the fewer columns
  /// matter.
  Shortlist(SearchState& state, Pricer& pricer, Prices prices);

  [[nodiscard]] const Prices& prices() const { return prices_; }
  /// The lowest reduced cost first.
  [[nodiscard]] const Key& key(int place) const { return list_.keys[place]; }

  /// No solution with a column or pattern of this reduced cost is cheaper.
  [[nodiscard]] double least_cost_with(double reduced_cost) const {
    return state_.round_up(floor_ + reduced_cost);
  }
  /// No solution that costs less has a route whose price is this far above the best.
  [[nodiscard]] double margin_below(double cost) const { return cost * (1 + 1e-9) - floor_; }
  /// No solution is cheaper that has a column other than the first `count`.
  [[nodiscard]] double least_cost_beyond(int count) const;
  /// How many of the first columns can be in a solution that costs less than `cost`.
  [[nodiscard]] int count_below(double cost) const;

 private:
  SearchState& state_;
  Prices prices_;
  ColumnList
      list_;  ///< if time ran out it is empty, and this and the floor say only that costs are not negative
  double floor_ = 0;
};

}  // namespace pcycle
