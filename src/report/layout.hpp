#pragma once

#include <optional>
#include <vector>

#include "report/projection.hpp"

namespace pcycle {

struct NodeLayout {
  std::vector<Point> points;  ///< from (0, 0) to `size`
  Point size;
  /// How many nodes had no coordinates, and were placed by their links.
  std::size_t guessed = 0;
  /// If the nodes stand at their longitudes and latitudes.
  std::optional<Projection> projection;
};

/// Fits the nodes and links into `room`. Nodes in the same place are moved apart.
NodeLayout lay_out(const Network& network, Point room);

/// The lines that draw a link between two of the network's nodes. They follow its shape, and go the short way
/// round the globe: a link that leaves the drawing at one edge comes back, as a new line, at the other.
std::vector<std::vector<Point>> drawn_lines(const Network& network, const NodeLayout& layout,
                                            const Link& link);

}  // namespace pcycle
