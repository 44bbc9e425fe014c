#pragma once

#include <vector>

#include "network/space.hpp"

namespace pcycle {

/// A link's route as short straight pieces in space, in a tree of boxes that finds the pieces near another
/// route.
class FibreRoute {
 public:
  /// A part of a route, in km from its start.
  struct Part {
    double from = 0;
    double to = 0;
  };

  struct Bounds {
    Vector3 low;
    Vector3 high;
  };

  /// At least two points, joined by great circles.
  explicit FibreRoute(const std::vector<Location>& course);

  [[nodiscard]] double km() const { return km_.back(); }
  [[nodiscard]] const Bounds& bounds() const { return boxes_.front().bounds; }

  /// The longest parts of this route that lie within `distance` km of the other, in order.
  [[nodiscard]] std::vector<Part> parts_near(const FibreRoute& other, double distance) const;

 private:
  /// Holds the pieces between two points. Unless it is a leaf, its first half is the next box.
  struct PieceBox {
    Bounds bounds;
    std::size_t first = 0;
    std::size_t last = 0;
    std::size_t second_half = 0;  ///< 0 in a leaf
  };

  void extend_to(Vector3 point);
  void add_boxes(std::size_t first, std::size_t last);
  void gather(std::size_t box, const FibreRoute& other, std::size_t other_box, double distance,
              std::vector<Part>& parts) const;

  std::vector<Vector3> points_;
  std::vector<double> km_;  ///< from the start to each point
  std::vector<PieceBox> boxes_;
};

}  // namespace pcycle
