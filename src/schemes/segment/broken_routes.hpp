#pragma once

#include <vector>

#include "problem/block.hpp"

namespace pcycle {

/// Units that one failure cuts on the same route, as far as that lies in one block.
struct BrokenRoute {
  FailureId failure{};
  /// The vertices of the route that may switch, in order.
  std::vector<VertexId> stops;
  /// The route is broken after each of these stops.
  std::vector<int> breaks;
  /// For each break, the block's need between the two stops beside it.
  std::vector<int> local_needs;
  std::vector<std::pair<std::size_t, Units>> demands;
  Units units = 0;
  /// Whether the route has further breaks, which are routes of their own.
  bool is_part = false;
};

/// A way to part a route's stops, such that only arcs lead from the near side forward to the far side. All
/// units get through exactly if enough arcs cross each cut. A route with one break has one.
struct StopCut {
  std::vector<bool> is_near;
  /// A break that it crosses.
  int crossed = 0;
};

std::vector<StopCut> cuts_of(const BrokenRoute& route);

struct BrokenRoutes {
  /// By failure.
  std::vector<BrokenRoute> all;
  /// Whether every stop that the rule allows is there.
  bool whole = true;
};

/// What the block's needs come to, demand by demand, if a unit switches at most `reach` hops from a break.
BrokenRoutes broken_routes_of(const Problem& problem, const Block& block, int reach);

}  // namespace pcycle
