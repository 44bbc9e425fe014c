#pragma once

#include <span>
#include <vector>

#include "colgen/duals.hpp"

namespace pcycle {

/// The `SoftMaster`'s part in choosing working routes: how each free demand is split among a few of them.
class SoftRoutes {
 public:
  /// All units start on their usual routes.
  explicit SoftRoutes(const Scheme& scheme);

  /// Lets each demand use its best route at these prices, and forgets those that it has left.
  void offer_best(const Prices& prices);

  /// Moves units of each demand from its dearest route in use to its cheapest, and with them the needs'
  /// `pressure`. Returns the work done.
  double shift(std::span<double> pressure, std::span<const double> stiffness);

  /// Of all working routes.
  [[nodiscard]] double cost() const;
  [[nodiscard]] std::vector<Fractional::Detour> detours() const;

 private:
  const Scheme& scheme_;
  /// For each demand. The first has no route, and stands for the usual one.
  std::vector<std::vector<Fractional::Detour>> splits_;
};

}  // namespace pcycle
