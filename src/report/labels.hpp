#pragma once

#include <string>
#include <vector>

#include "report/layout.hpp"

namespace pcycle {

struct MapLabel {
  std::string text;
  /// From its node to its middle. It keeps its size and its offset when the map is zoomed.
  Point offset{};
  double width = 0;
  /// The least zoom at which it covers no other label and no node.
  double zoom = 1;
};

/// Gives the busiest nodes first choice, and keeps labels off the links where it can.
std::vector<MapLabel> place_labels(const Network& network, const std::vector<Point>& points, double font_size,
                                   double radius);

}  // namespace pcycle
