#pragma once

#include <span>
#include <vector>

#include "cycles/simple_cycle.hpp"

namespace pcycle {

/// Cycles that a detour may follow, either way round, from any of their vertices.
class Guides {
 public:
  struct Step {
    EdgeId edge;
    VertexId to;
    int next = 0;
  };

  Guides(const Graph& graph, std::span<const SimpleCycle> cycles);

  /// The numbers of the steps that leave a vertex.
  [[nodiscard]] std::span<const int> steps_from(VertexId vertex) const {
    return std::span(from_).subspan(first_[vertex], first_[vertex + 1] - first_[vertex]);
  }
  [[nodiscard]] const Step& step(int number) const { return steps_[number]; }

 private:
  std::vector<Step> steps_;
  std::vector<int> from_;   ///< the steps, by the vertex that they leave
  std::vector<int> first_;  ///< of each vertex in `from_`
};

/// Some short cycles along each edge that ends at a junction. In a flat network they are its faces, and a few
/// of those together. A random walk would seldom find its way round a large face.
std::vector<SimpleCycle> meshes_of(const Graph& graph);

}  // namespace pcycle
