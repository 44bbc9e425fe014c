#pragma once

#include <memory>

#include "schemes/arcs/arc_scheme.hpp"

namespace pcycle {

/// A cycle that pricing has found, and a start for its patterns.
struct Newcomer {
  SimpleCycle cycle;
  Pattern start{};
  /// What the planner finds a copy to earn, less its tolls.
  double worth = 0;
  /// As in a `Mixture`.
  int band = 0;
};

/// Heuristic pricing for an arc scheme: short runs of simulated annealing on cycles, which its planner
/// values.
class Climber {
 public:
  explicit Climber(const ArcScheme& scheme);

  /// `prices` has at least one for each need. A copy pays a toll for each of its edges, and earns the bonus.
  void set_prices(std::span<const double> prices, std::vector<double> tolls, double bonus, Effort& effort);

  /// The most profitable cycle that it meets after leaving `from`, or that itself. It may run on several
  /// threads.
  [[nodiscard]] Newcomer climb(Newcomer from, int moves, Effort& effort) const;

 private:
  /// Sets its worth and its start, and returns its profit.
  double appraise(Newcomer& newcomer, Effort& effort) const;

  const ArcScheme& scheme_;
  std::vector<float> prices_;
  std::vector<double> tolls_;
  double bonus_ = 0;
  std::unique_ptr<ArcPlanner> planner_;
};

}  // namespace pcycle
