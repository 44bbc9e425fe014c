#pragma once

#include <vector>

#include "base/deadline.hpp"
#include "base/workers.hpp"
#include "cycles/graph.hpp"

namespace pcycle {

/// An order of the vertices that keeps the *frontier* small: those already reached that have a
/// neighbour yet to come. Exact pricing is exponential in its size.
struct VertexOrder {
  std::vector<int> vertices;
  /// The largest frontier.
  int width = 0;
  /// About how many arcs its diagram has.
  double arcs = 0;
  /// What it took to find.
  double work = 0;
};

using Neighbours = std::vector<std::vector<int>>;

/// For each vertex, its distinct neighbours.
Neighbours neighbours_in(const Graph& graph);

/// Anneals breadth-first orders from many starts. It searches the longer, the larger the diagram would be. It
/// prefers a width of at most `widest`; an order that is wider is of no use, and may be left empty.
VertexOrder find_vertex_order(const Graph& graph, int widest, const Workers& workers,
                              const Deadline& deadline);

}  // namespace pcycle
