#pragma once

#include <vector>

#include "base/containers.hpp"
#include "pcycle/design.hpp"

namespace pcycle {

/// The protection problem of one biconnected block. Inside it, nodes are *vertices* and links are
/// *edges*, numbered densely. A *need* is a number of units to restore: first one for each edge, then
/// one for each segment. A *total* counts copies in a design: all of them, then those through each vertex,
/// then those along each edge.
struct Block {
  struct Edge {
    int a;
    int b;
    double cost;
  };
  struct Arc {
    int to;
    int edge;
  };
  /// A segment with traffic, `a`-`via`-`b`.
  struct Transit {
    int via;
    int a;
    int b;
  };

  Protection rule = Protection::node;
  std::vector<NodeId> nodes;  ///< of each vertex
  std::vector<LinkId> links;  ///< of each edge
  std::vector<Edge> edges;
  std::vector<std::vector<Arc>> arcs;     ///< out of each vertex
  std::vector<Transit> segments;          ///< need `edges.size() + i` is that of `segments[i]`
  std::vector<std::vector<int>> through;  ///< for each vertex, the needs of the segments through it
  std::vector<Units> needs;

  /// Edge costs are link costs over this power of two, which brings them near 1 for the LP's tolerances.
  double cost_scale = 1;
  /// Every design costs a multiple of this, on the edges' scale; 0 if no such step is known.
  double cost_step = 0;

  [[nodiscard]] int vertex_count() const { return size_of(nodes); }
  [[nodiscard]] int edge_count() const { return size_of(edges); }
  [[nodiscard]] int need_count() const { return size_of(needs); }
  static constexpr int grand_total = 0;
  [[nodiscard]] static int vertex_total(int vertex) { return 1 + vertex; }
  [[nodiscard]] int edge_total(int edge) const { return 1 + vertex_count() + edge; }
  [[nodiscard]] int total_count() const { return edge_total(edge_count()); }
  [[nodiscard]] const Transit& segment(int need) const { return segments[need - edge_count()]; }
};

struct Needs {
  /// Only those with traffic.
  std::vector<Block> blocks;
  /// What no cycle can protect.
  std::vector<Unprotected> unprotected;
  double working_cost = 0;
};

/// What the routes of a routed network ask for under `rule`.
Needs needs_of(const Network& network, Protection rule);

}  // namespace pcycle
