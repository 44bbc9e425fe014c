#pragma once

#include "base/random.hpp"
#include "colgen/column.hpp"
#include "schemes/arcs/indexed_cycle.hpp"

namespace pcycle {

struct PlacedCycle {
  PlacedCycle(const Graph& graph, SimpleCycle given) : simple(std::move(given)), indexed(graph, simple) {}

  SimpleCycle simple;
  IndexedCycle indexed;
};

/// A task's own source of chance, and the work that it has done.
struct Effort {
  Random random{0};
  double work = 0;
};

/// Finds good patterns quickly, and proves nothing. It refers to an array with the worth of each need, which
/// its owner may change. Its const functions may run on several threads.
class ArcPlanner {
 public:
  ArcPlanner() = default;
  ArcPlanner(const ArcPlanner&) = delete;
  ArcPlanner& operator=(const ArcPlanner&) = delete;
  virtual ~ArcPlanner() = default;

  /// Takes note of a scenario's worths. Until then, its patterns may suit the earlier ones.
  virtual void refresh(int /*scenario*/, Effort& /*effort*/) {}

  /// A pattern of needs that have some worth. It may start from the pattern `start`, of any cycle.
  [[nodiscard]] virtual Pattern pattern(const PlacedCycle& cycle, int scenario, const Pattern& start,
                                        Effort& effort) const = 0;

  /// What a copy earns in all scenarios. It may start from `start`, and leave a better start there.
  [[nodiscard]] virtual double value(const PlacedCycle& cycle, Pattern& start, Effort& effort) const = 0;
};

}  // namespace pcycle
