#pragma once

#include <memory>
#include <vector>

#include "base/containers.hpp"
#include "network/circumference.hpp"
#include "pcycle/design.hpp"

namespace pcycle {

/// A simple cycle in a block. `edges[i]` joins `vertices[i]` to the next vertex.
struct SimpleCycle {
  std::vector<int> vertices;
  std::vector<int> edges;
};

/// A working route that a flow may take.
struct Route {
  int flow = 0;
  std::vector<int> edges;
  double cost = 0;
  /// The rows that ask for one more for each unit on it.
  std::vector<int> rows{};
};

using RoutePtr = std::shared_ptr<const Route>;

/// A demand whose routes are to be chosen.
struct FreeDemand {
  std::size_t demand = 0;  ///< in the network
  int source = 0;
  int target = 0;
  Units units = 0;
  int most_hops = 0;
  /// No route is cheaper.
  double least_cost = 0;
  /// It carries the units that no other route does. The block's needs count all on it.
  Route usual{};
  /// How many single failures that route cannot survive. No allowed route has fewer, and none may have more.
  int exposure = 0;
  /// False if there were too many routes to be sure of that.
  bool settled = true;
};

/// The protection problem of one biconnected block. If routes are to be chosen, which ties the blocks
/// together, it is that of the whole network. Inside it, nodes are *vertices* and links are *edges*,
/// numbered densely.
///
/// A *need* is a number of units to restore: first one for each edge, then one for each segment. The
/// *rows* are the needs, and then the capacities. A *total* counts copies in a design: all of them, then
/// those through each vertex, then those along each edge.
struct Block {
  struct Edge {
    int a = 0;
    int b = 0;
    double cost = 0;
    Circumference extent{1, 0};
    /// Whether an allowed cycle can protect it. If not, its need is 0.
    bool protectable = true;
    int capacity_row = -1;
  };
  struct Arc {
    int to;
    int edge;
  };
  /// A segment that may have traffic, `a`-`via`-`b`.
  struct SegmentEnds {
    int via;
    int a;
    int b;
  };
  struct Kept {
    SimpleCycle cycle;
    Units copies = 0;
  };

  Protection rule = Protection::node;
  /// False for a ring cover, whose copies protect only their own edges.
  bool straddling = true;
  std::vector<NodeId> nodes;  ///< of each vertex
  std::vector<LinkId> links;  ///< of each edge
  std::vector<Edge> edges;
  std::vector<std::vector<Arc>> arcs;     ///< out of each vertex
  std::vector<SegmentEnds> segments;      ///< need `edges.size() + i` is that of `segments[i]`
  std::vector<std::vector<int>> through;  ///< for each vertex, the needs of the segments through it
  std::vector<Units> needs;

  Circumference limit = Circumference::any();
  /// For each need, an allowed cycle that serves it. Only under a limit.
  std::vector<SimpleCycle> sure_cycles;
  /// For each capacity, the channels that the working routes leave. A solution may take more, at a price that
  /// makes that a last resort: so there is always a solution, and it shows where channels are lacking.
  std::vector<Units> rooms;
  double overflow_price = 0;
  std::vector<Kept> kept;
  std::vector<FreeDemand> flows;
  /// Of all working routes, with each flow on its usual one. 0 unless routes are to be chosen.
  double working_cost = 0;
  /// What every solution pays: for the kept cycles, and for the cheapest routes.
  double sunk_cost = 0;

  /// Edge costs are link costs over this power of two, which brings them near 1 for the LP's tolerances.
  double cost_scale = 1;
  /// Every design costs a multiple of this, on the edges' scale; 0 if no such step is known.
  double cost_step = 0;

  [[nodiscard]] int vertex_count() const { return size_of(nodes); }
  [[nodiscard]] int edge_count() const { return size_of(edges); }
  [[nodiscard]] int need_count() const { return size_of(needs); }
  [[nodiscard]] int row_count() const { return need_count() + size_of(rooms); }
  /// What a solution must give to a row. A copy gives -1 to each capacity along it.
  [[nodiscard]] Units required(int row) const {
    return row < need_count() ? needs[row] : -rooms[row - need_count()];
  }
  [[nodiscard]] bool is_protectable(int need) const {
    return need >= edge_count() || edges[need].protectable;
  }
  [[nodiscard]] bool may_have_traffic(int need) const {
    return needs[need] > 0 || (!flows.empty() && is_protectable(need));
  }
  /// Whether the needs are all there is to a solution.
  [[nodiscard]] bool is_plain() const { return rooms.empty() && kept.empty() && flows.empty(); }

  static constexpr int grand_total = 0;
  [[nodiscard]] static int vertex_total(int vertex) { return 1 + vertex; }
  [[nodiscard]] int edge_total(int edge) const { return 1 + vertex_count() + edge; }
  [[nodiscard]] int total_count() const { return edge_total(edge_count()); }
  [[nodiscard]] const SegmentEnds& segment(int need) const { return segments[need - edge_count()]; }

  [[nodiscard]] int vertex_of(NodeId node) const { return place_in(nodes, node); }
  /// -1 for a link of another block.
  [[nodiscard]] int edge_of(LinkId link) const { return place_in(links, link); }
  /// The need of a segment, or -1 if it has none.
  [[nodiscard]] int need_of(int via, int a, int b) const {
    const auto ends = [&](int need) { return std::pair(segment(need).a, segment(need).b); };
    const std::pair<int, int> wanted = std::minmax(a, b);
    const auto found = std::partition_point(through[via].begin(), through[via].end(),
                                            [&](int need) { return ends(need) < wanted; });
    return found != through[via].end() && ends(*found) == wanted ? *found : -1;
  }
};

}  // namespace pcycle
