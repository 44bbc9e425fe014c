#pragma once

#include <vector>

#include "problem/block.hpp"

namespace pcycle {

/// Units that one failure cuts on the same route, as far as that lies in one block.
struct Service {
  /// As in a `Backup`.
  std::size_t failure = 0;
  /// The vertices of the route that may switch, in order.
  std::vector<VertexId> stops;
  /// The route is broken after each of these stops.
  std::vector<int> breaks;
  /// For each break, the block's need between the two stops beside it.
  std::vector<int> local_needs;
  std::vector<std::pair<std::size_t, Units>> demands;
  Units units = 0;
  /// Whether the route has further breaks, which are services of their own.
  bool is_part = false;
};

/// A way to part a service's stops, such that only arcs lead from the near side forward to the far side. All
/// units get through exactly if enough arcs cross each parting. A route with one break has one.
struct Parting {
  std::vector<bool> is_near;
  /// A break that it crosses.
  int crossed = 0;
};

std::vector<Parting> partings_of(const Service& service);

struct Services {
  /// By failure.
  std::vector<Service> all;
  /// Whether every stop that the rule allows is there.
  bool whole = true;
};

/// What the block's needs come to, demand by demand, if a unit switches at most `reach` hops from a break.
Services services_of(const Problem& problem, const Block& block, int reach);

/// The elements of a block's graph that a failure takes down.
std::vector<int> elements_down(const Problem& problem, const Graph& graph, std::size_t failure);

}  // namespace pcycle
