#pragma once

#include <algorithm>
#include <cmath>

// The search shares out its effort by *work*: steps counted, and weighted to come near to seconds on two
// ordinary cores. Unlike the clock, work is the same on every run, and so is the design.

namespace pcycle::work {

constexpr double annealing_move = 2e-7;
constexpr double label = 2e-7;
constexpr double future = 1e-7;
/// An arc, and an entry of a list, in working out which futures are open.
constexpr double future_arc = 2e-8;
constexpr double future_entry = 1.5e-8;
/// Finding a better place in the order for one vertex.
constexpr double vertex_move = 8e-7;
constexpr double diagram_arc = 1e-6;
constexpr double subdiagram_arc = 7e-9;
constexpr double pattern = 1e-6;
/// Pricing one free demand's routes, twice.
constexpr double demand = 2e-6;
/// A link in one search for a shortest path.
constexpr double path_link = 5e-8;
constexpr double listed_vertex = 3e-8;
/// A coefficient in a vectorised loop, and one that is looked up.
constexpr double dense_entry = 5e-10;
constexpr double sparse_entry = 3e-9;

constexpr double simplex(double pivots, double entries) {
  constexpr double set_up_in_pivots = 20;
  constexpr double overhead_in_entries = 2000;
  return (pivots + set_up_in_pivots) * (entries + overhead_in_entries) * sparse_entry;
}

/// A guess at an exact frontier search. The larger the diagram of a mesh, the more labels a state has; where
/// most vertices lie in chains, they stay few.
inline double proof(double arcs, double mean_degree) {
  const double growth = 0.3 * std::clamp((mean_degree - 2.7) / 1.2, 0.0, 1.0);
  return 1e-6 * arcs * std::pow(std::max(1.0, arcs / 5e4), growth);
}

}  // namespace pcycle::work
