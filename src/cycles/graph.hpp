#pragma once

#include <optional>
#include <vector>

#include "base/containers.hpp"
#include "base/id.hpp"
#include "network/circumference.hpp"
#include "pcycle/network.hpp"

namespace pcycle {

using VertexId = Id<struct VertexKind>;
using EdgeId = Id<struct EdgeKind>;

/// A part of a network in which cycles are sought. Its nodes are called *vertices* and its links *edges*, and
/// are numbered afresh.
struct Graph {
  struct Edge {
    VertexId a;
    VertexId b;
    double cost = 0;
    Circumference extent{1, 0};
    /// As latency limits count it. 0 if there are none.
    double length = 0;

    [[nodiscard]] VertexId other_end(VertexId end) const { return end == a ? b : a; }
  };
  struct Arc {
    VertexId to;
    EdgeId edge;
  };

  std::vector<NodeId> nodes;  ///< of each vertex, in order
  std::vector<LinkId> links;  ///< of each edge, in order
  std::vector<Edge> edges;
  std::vector<std::vector<Arc>> arcs;  ///< out of each vertex
  /// No longer cycle is allowed.
  Circumference limit = Circumference::any();
  bool has_lengths = false;
  /// If only some cycles are allowed: the edges of each in their canonical order. The list is sorted.
  std::optional<std::vector<std::vector<int>>> candidates{};

  [[nodiscard]] int vertex_count() const { return size_of(nodes); }
  [[nodiscard]] int edge_count() const { return size_of(edges); }
  /// The *elements* are the vertices, then the edges.
  [[nodiscard]] int element_of(EdgeId edge) const { return vertex_count() + edge; }
  [[nodiscard]] VertexId vertex_of(NodeId node) const { return VertexId(place_in(nodes, node)); }
  /// -1 for a link outside it.
  [[nodiscard]] EdgeId edge_of(LinkId link) const { return EdgeId(place_in(links, link)); }
};

}  // namespace pcycle
