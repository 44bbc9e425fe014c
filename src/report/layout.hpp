#pragma once

#include <complex>
#include <vector>

#include "pcycle/network.hpp"

namespace pcycle {

/// x runs right and y down.
using Point = std::complex<double>;

struct NodeLayout {
  std::vector<Point> points;  ///< from (0, 0) to `size`
  Point size;
  /// How many nodes had no coordinates, and were placed by their links.
  std::size_t guessed = 0;
};

/// Fits the nodes into `room`. Nodes in the same place are moved apart.
NodeLayout lay_out(const Network& network, Point room);

}  // namespace pcycle
