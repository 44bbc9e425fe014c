#pragma once

#include <vector>

#include "problem/block.hpp"
#include "schemes/arcs/bands.hpp"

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
  /// Under a latency limit: how much longer an arc may be than what it bridges, and the way to each stop.
  Length slack = any_length;
  std::vector<Length> milestones{};

  /// As in `ArcScheme::Recipients`.
  int fitting_bands = 1;

  /// On a flexible grid, the units are those of the widest step of the services' ladder. Each narrower step
  /// follows as a route without units, whose arcs are no longer than `reach`. A copy on such an arc does for
  /// `yield` units of the route that stands `places_back` before.
  Length reach = any_length;
  double yield = 1;
  int places_back = 0;

  [[nodiscard]] bool is_limited() const { return slack != any_length || reach != any_length; }
  /// Of an arc from one stop to a later one.
  [[nodiscard]] Length longest_arc(int from, int to) const {
    return milestones.empty() ? reach : std::min(reach, slack + milestones[to] - milestones[from]);
  }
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
/// Where a failure cuts a route in several places, its latency limit is relaxed, since the arcs' lengths add
/// up.
BrokenRoutes broken_routes_of(const Problem& problem, const Block& block, int reach, const Bands& bands);

}  // namespace pcycle
