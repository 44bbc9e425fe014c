#pragma once

#include "colgen/state.hpp"
#include "cycles/listing.hpp"

namespace pcycle {

/// Reduced-cost fixing. A plan costs at least the LP's bound plus the reduced cost of any ring or pattern
/// in it, so a search for cheap plans needs only the rings and patterns that are nearly free.
class Shortlist {
 public:
  /// Walks through all rings, and raises the bound. The nearer the prices are to optimal, the fewer rings
  /// matter.
  Shortlist(Standing& standing, Prices prices);

  [[nodiscard]] const Prices& prices() const { return prices_; }
  /// The lowest reduced cost first.
  [[nodiscard]] std::span<const Ring> rings() const { return listing_.rings; }

  /// No plan with a ring or pattern of this reduced cost is cheaper.
  [[nodiscard]] double least_cost_with(double reduced_cost) const {
    return standing_.round_up(floor_ + reduced_cost);
  }
  /// No plan that costs less has a route whose price is this far above the best.
  [[nodiscard]] double margin_below(double cost) const { return cost * (1 + 1e-9) - floor_; }
  /// No plan is cheaper that has a ring other than the first `count`.
  [[nodiscard]] double least_cost_beyond(int count) const;
  /// How many of the first rings can be in a plan that costs less than `cost`.
  [[nodiscard]] int count_below(double cost) const;

 private:
  Standing& standing_;
  Prices prices_;
  Listing listing_;
  double floor_ = 0;
};

}  // namespace pcycle
