#pragma once

#include <optional>

#include "colgen/column.hpp"
#include "cycles/graph.hpp"

namespace pcycle {

/// A closed walk that passes each edge at most twice. `edges[i]` leads on from `vertices[i]`.
struct Walk {
  std::vector<VertexId> vertices;
  std::vector<EdgeId> edges;

  /// A vertex, and the edges from it on. It is the same from any start, and both ways round.
  [[nodiscard]] Key key() const;
};

Walk walk_of(const Graph& graph, const Key& key);

/// Round a tree that joins all of a vertex's neighbours without it.
Walk walk_around(const Graph& graph, VertexId avoided);

/// Makes small random changes to walks.
class WalkMoves {
 public:
  explicit WalkMoves(const Graph& graph);

  /// Nothing if the draw gave no walk.
  [[nodiscard]] std::optional<Walk> neighbour(const Walk& walk, Random& random) const;

 private:
  bool wander(Walk& walk, VertexId at, VertexId to, int idle_steps, Random& random) const;

  const Graph& graph_;
  std::vector<std::vector<int>> hops_;  ///< between any two vertices
};

}  // namespace pcycle
