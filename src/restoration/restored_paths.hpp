#pragma once

#include "restoration/switching.hpp"

// A restored demand keeps its route, but for what its arcs bridge.

namespace pcycle {

/// Of the restored paths under one failure; 0 if nothing is switched.
Length longest_path(const Switching& switching, FailureId failure);

/// For each demand, the longest that its path gets, whether any failure switches it or not.
std::vector<double> longest_paths(const Switching& switching, const std::vector<double>& lengths);

/// For each demand, under how many of the design's failures it is lost, though it asked for protection and
/// its ends are up.
std::vector<Units> times_lost(const Switching& switching);
/// Of the demands that are ever lost so.
Units exposed_units(const Switching& switching);

}  // namespace pcycle
