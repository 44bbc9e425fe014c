#pragma once

#include <vector>

#include "base/deadline.hpp"
#include "cycles/graph.hpp"

namespace pcycle {

/// An order of the vertices that keeps the *frontier* small: those already reached that have a
/// neighbour yet to come. Exact pricing is exponential in its size.
struct VertexOrder {
  std::vector<int> vertices;
  /// The largest frontier.
  int width = 0;
};

/// For each vertex, its distinct neighbours.
std::vector<std::vector<int>> neighbours_in(const Graph& graph);

/// A beam search. Returns no vertices if it finds no order within `widest`, or time runs out.
VertexOrder find_vertex_order(const Graph& graph, int widest, const Deadline& deadline);

}  // namespace pcycle
