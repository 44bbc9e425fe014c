#pragma once

#include <vector>

#include "base/workers.hpp"
#include "problem/block.hpp"

namespace pcycle {

/// Plans what the copies of given cycles do under the failures of several links that a search has left out.
/// It is greedy, so it may find copies lacking where a better plan would not.
class Planner {
 public:
  Planner(const Problem& problem, const Workers& workers)
      : blocks_(blocks_for(problem)), workers_(workers), failure_count_(problem.listed.size()) {}

  /// For each failure, the greatest share of a need that is left short, were all needs `factor` times as
  /// large.
  [[nodiscard]] std::vector<double> shortfalls(const std::vector<Structure>& cycles,
                                               const std::vector<bool>& planned, double factor) const;

  /// Gives the cycles their reroutes under each failure that is not `planned`, with more copies where some
  /// are lacking. Returns whether any were.
  bool complete(std::vector<Structure>& cycles, const std::vector<bool>& planned) const;

 private:
  std::vector<Block> blocks_;
  const Workers& workers_;
  std::size_t failure_count_;
};

}  // namespace pcycle
