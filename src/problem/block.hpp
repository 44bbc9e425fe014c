#pragma once

#include <map>
#include <vector>

#include "colgen/column.hpp"
#include "cycles/simple_cycle.hpp"
#include "problem/problem.hpp"

namespace pcycle {

/// A `Need` as a row of a block, between its vertices `a` and `b`.
struct NeedRow {
  static constexpr VertexId of_edge{};

  FailureId failure{};
  VertexId via = of_edge;  ///< the vertex that fails, if one does
  VertexId a;
  VertexId b;
  Units units = 0;
  /// Whether an allowed cycle can serve it. If not, it has no units.
  bool protectable = true;
  /// Its place in `Needs::multiple`, if several links fail.
  int multiple = -1;
};

/// The part of a failure of several links that lies in one block.
struct EdgesDown {
  std::size_t number = 0;  ///< in the problem
  std::vector<EdgeId> edges{};
  std::vector<int> needs{};
  /// For each of them, an allowed cycle that serves it.
  std::vector<SimpleCycle> cycles{};
  /// If routes are to be chosen: the needs of each run of its edges, or nothing if that run cannot be
  /// restored;
  std::map<std::vector<int>, std::optional<std::vector<int>>> runs{};
  /// and for each vertex, a node that stands for all that it can still reach.
  std::vector<NodeId> islands{};
};

/// The first rows: one for each edge's failure, in the edges' order, then one for each segment, then one for
/// each need of a failure of several links.
struct Needs {
  std::vector<NeedRow> all;
  /// For each vertex, the segments through it, in the order of their ends. All empty unless vertices fail.
  std::vector<std::vector<int>> through;
  bool vertices_fail = true;
  std::vector<EdgesDown> multiple;

  [[nodiscard]] int count() const { return size_of(all); }
  const NeedRow& operator[](int need) const { return all[need]; }
  /// -1 if it has no need.
  [[nodiscard]] int of_segment(VertexId via, VertexId a, VertexId b) const;
};

/// The next rows: one for each edge that has a capacity.
struct Capacities {
  std::vector<int> row_of;  ///< each edge, or -1
  /// For each row, the channels that the working routes leave.
  std::vector<Units> free;
};

struct KeptCycle {
  SimpleCycle cycle;
  Units copies = 0;
};

/// A demand whose routes are to be chosen.
struct FreeDemand {
  std::size_t demand = 0;  ///< in the network
  VertexId source;
  VertexId target;
  Units units = 0;
  int most_hops = 0;
  /// No route is cheaper.
  double least_cost = 0;
  /// It carries the units that no other route does. The needs and the capacities count all on it.
  Route usual{};
  /// How many failures that route cannot survive. No allowed route has fewer, and none may have more.
  int exposure = 0;
  /// False if there were too many routes to be sure of that.
  bool settled = true;
};

/// All zero if routes are fixed.
struct RouteChoice {
  std::vector<FreeDemand> demands;
  /// Of all working routes, with each free demand on its usual one, and on its cheapest.
  double usual_cost = 0;
  double least_cost = 0;
};

/// The parts of a problem that lie in one biconnected block. If routes are to be chosen, which ties the
/// blocks together, they are those of the whole network.
struct Block {
  Graph graph;
  Needs needs;
  Capacities capacities;
  std::vector<KeptCycle> kept;
  RouteChoice routes;
  /// For each need of a single failure, an allowed cycle that serves it. Only under a limit on cycles.
  std::vector<SimpleCycle> sure_cycles;
  /// As in `Formulation`. The edges' costs are already on this scale.
  double cost_scale = 1;
  double cost_step = 0;
};

/// The links must be sorted.
Graph graph_of(const Network& network, const std::vector<LinkId>& links, const CycleLimits& limits);

/// The blocks that have traffic or kept cycles. Throws `NoDesignError` if a kept cycle is beyond the limits.
std::vector<Block> blocks_for(const Problem& problem);

/// A graph's *elements* are its vertices and then its edges. The numbers after those are the listed failures.
FailureId failure_of_element(const Failures& failures, const Graph& graph, int element);
std::vector<int> elements_down(const Failure& failure, const Graph& graph);

/// A cycle that serves a protectable need: the cheapest along its edge or edges, if that is allowed.
SimpleCycle short_cycle_for(const Block& block, int need);

}  // namespace pcycle
