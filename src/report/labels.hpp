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
  /// The least zoom at which it has room.
  double zoom = 1;
};

struct LabelStyle {
  double font_size = 0;
  /// Of a node's mark.
  double radius = 0;
  /// The space that a label keeps clear of others while the whole map is in view. If it is not 0, the map is
  /// taken to be crowded, and a label may cover nodes that have none yet.
  double clearance = 0;
};

/// Gives the most important nodes first choice: those with names, then those with the most links, then those
/// with the most `loads` on their links. It keeps labels off the links where it can.
std::vector<MapLabel> place_labels(const Network& network, const NodeLayout& layout,
                                   const std::vector<Units>& loads, LabelStyle style);

}  // namespace pcycle
