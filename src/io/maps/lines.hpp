#pragma once

#include <vector>

#include "pcycle/network.hpp"

namespace pcycle {

using MapLine = std::vector<Location>;

/// All that one feature draws.
struct MapGeometry {
  std::vector<Location> points{};
  /// Each has at least two points.
  std::vector<MapLine> lines{};
  /// Such as an area.
  bool has_other = false;
};

/// Refuses numbers that cannot be degrees.
Location map_location(double lon, double lat);

/// The one line that the parts make, in any order and direction, if no gap is wider than `gap_km`.
MapLine joined_line(std::vector<MapLine> parts, double gap_km);

}  // namespace pcycle
