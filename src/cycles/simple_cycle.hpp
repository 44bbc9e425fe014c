#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "base/deadline.hpp"
#include "cycles/graph.hpp"

namespace pcycle {

/// `edges[i]` joins `vertices[i]` to the next vertex.
struct SimpleCycle {
  std::vector<VertexId> vertices;
  std::vector<EdgeId> edges;

  /// The same for equal cycles, once they are canonical.
  [[nodiscard]] std::vector<int> key() const { return {edges.begin(), edges.end()}; }
};

constexpr int off_cycle = -1;

/// A cycle has two arcs between any two of its vertices, so a copy restores at most two units of a need.
constexpr int arcs_of_a_cycle = 2;

/// Starts the cycle at its lowest vertex and on the lower of its two edges there, so that equal cycles
/// have equal `edges`.
SimpleCycle canonical(SimpleCycle cycle);

/// The canonical cycle of a set of edges that form one.
SimpleCycle cycle_of_edges(const Graph& graph, const std::vector<int>& edges);

SimpleCycle cycle_of_links(const Graph& graph, const std::vector<LinkId>& links);

Circumference circumference_of(const Graph& graph, const SimpleCycle& cycle);
inline bool is_allowed(const Graph& graph, const SimpleCycle& cycle) {
  if (graph.candidates) return std::ranges::binary_search(*graph.candidates, canonical(cycle).key());
  return circumference_of(graph, cycle).fits(graph.limit);
}

double cost_of(const Graph& graph, const SimpleCycle& cycle);

/// For each vertex of the graph, its place in `cycle.vertices`, or `off_cycle`.
std::vector<int> places_on(const Graph& graph, const SimpleCycle& cycle);

/// The cheapest cycle along an edge, or along a path of two, whether it is allowed or not. There is one
/// if they lie in one biconnected block.
std::optional<SimpleCycle> cheapest_cycle_along(const Graph& graph, EdgeId edge);
std::optional<SimpleCycle> cheapest_cycle_along(const Graph& graph, VertexId a, VertexId via, VertexId b);

/// Shows `visit` every allowed cycle once, until it returns false or the deadline passes. Returns whether all
/// were shown. Memory stays linear in the size of the graph. Candidates are all shown, however late it is.
bool for_each_cycle(const Graph& graph, const Deadline& deadline,
                    const std::function<bool(const SimpleCycle&)>& visit);

}  // namespace pcycle
