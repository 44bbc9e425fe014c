#pragma once

#include <algorithm>
#include <cmath>

// The search shares out its effort by *work*: a count of steps, each weighted by its kind. Unlike the clock,
// work is the same on every run, and so is the design. Only the ratios of the weights matter, and only
// roughly. Their scale makes a unit of work come near to a second.

namespace pcycle::work {

/// A coefficient in a vectorised loop.
constexpr double dense_entry = 5e-10;
/// A coefficient that is looked up.
constexpr double sparse_entry = 3e-9;
/// A vertex or an edge that a graph search passes.
constexpr double visit = 3e-8;
/// A move of a local search, or the extension of a label.
constexpr double move = 2e-7;
/// A small dynamic program, such as that for one pattern, or a new state of the diagram.
constexpr double subproblem = 1e-6;

constexpr double simplex(double pivots, double entries) {
  constexpr double set_up_in_pivots = 20;
  constexpr double overhead_in_entries = 2000;
  return (pivots + set_up_in_pivots) * (entries + overhead_in_entries) * sparse_entry;
}

/// A guess at an exact frontier search. The larger the diagram of a mesh, the more labels a state has; where
/// most vertices lie in chains, they stay few.
inline double proof(double arcs, double mean_degree) {
  const double growth = 0.3 * std::clamp((mean_degree - 2.7) / 1.2, 0.0, 1.0);
  return subproblem * arcs * std::pow(std::max(1.0, arcs / 5e4), growth);
}

}  // namespace pcycle::work
