#pragma once

#include "restoration/switching.hpp"

// A restored demand keeps its route, but for what its arcs bridge.

namespace pcycle {

/// The longest that a demand's path gets under one failure.
struct RestoredPath {
  std::size_t demand = 0;
  double length = 0;
};

/// For each demand that rides, in order. `lengths` has one for each link. A unit may take any of its
/// demand's arcs that do not overlap.
std::vector<RestoredPath> restored_paths(const Switching& switching, const Response& response,
                                         const std::vector<double>& lengths);

/// Of those under one failure; 0 if nothing is switched.
Length longest_path(const Switching& switching, FailureId failure);

/// For each demand, the longest that its path gets, whether any failure switches it or not.
std::vector<double> longest_paths(const Switching& switching, const std::vector<double>& lengths);

/// For each demand, under how many of the design's failures it is lost, though it asked for protection and
/// its ends are up.
std::vector<Units> times_lost(const Switching& switching);
/// Of the demands that are ever lost so.
Units exposed_units(const Switching& switching);

}  // namespace pcycle
