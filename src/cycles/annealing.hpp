#pragma once

#include "base/workers.hpp"
#include "cycles/guides.hpp"
#include "cycles/objective.hpp"

namespace pcycle {

/// Runs of the `Annealer` side by side, each of which may borrow stretches of the others' starts.
class Annealing {
 public:
  struct Result {
    std::vector<SimpleCycle> cycles;  ///< the best of each run
    double work = 0;
  };

  explicit Annealing(const Graph& graph) : meshes_(graph, meshes_of(graph)) {}

  [[nodiscard]] Result run(const CycleObjective& objective, std::span<const SimpleCycle> starts,
                           int moves_a_junction, std::uint64_t seed, const Workers& workers) const;

 private:
  Guides meshes_;
};

}  // namespace pcycle
