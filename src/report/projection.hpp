#pragma once

#include <complex>

#include "pcycle/network.hpp"

namespace pcycle {

/// x runs right and y down.
using Point = std::complex<double>;

/// Where places on the globe lie in a drawing. It is equirectangular, and true to scale at the network's
/// middle latitude.
class Projection {
 public:
  /// Cuts the globe open along a meridian that no link crosses. If the links go right round, it cuts the
  /// Pacific.
  explicit Projection(const Network& network);

  /// Between the two edges.
  [[nodiscard]] Point operator()(Location place) const;
  /// A longitude beyond an edge lies beyond it in the drawing too.
  [[nodiscard]] Point unwrapped(Location place) const;
  /// The x of the cut on the left. The right edge is `world_width` further.
  [[nodiscard]] double left_edge() const { return origin_.real(); }
  [[nodiscard]] double world_width() const { return 360 * squeeze_ * scale_; }
  /// The length of a degree of latitude.
  [[nodiscard]] double degree() const { return scale_; }

  /// Moves `corner` to (0, 0), and then enlarges the drawing.
  void reframe(Point corner, double factor);

 private:
  double west_;
  double squeeze_;
  double scale_ = 1;
  Point origin_;
};

}  // namespace pcycle
