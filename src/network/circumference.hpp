#pragma once

#include <limits>
#include <vector>

#include "base/shortest_paths.hpp"

namespace pcycle {

/// The size of a path, or the most that a cycle may have. Lengths are whole millimetres, so that a sum
/// is the same in any order.
struct Circumference {
  double hops = 0;
  double length = 0;

  static constexpr Circumference any() {
    return {std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
  }
  [[nodiscard]] bool is_limit() const { return hops < any().hops || length < any().length; }
  [[nodiscard]] bool fits(Circumference limit) const { return hops <= limit.hops && length <= limit.length; }
  Circumference operator+(Circumference other) const { return {hops + other.hops, length + other.length}; }
  Circumference operator-(Circumference other) const { return {hops - other.hops, length - other.length}; }
};

/// The fewest hops and the least length to each node, each by its own path. `expand(at, step)` calls
/// `step(to, extent)` for each link.
template <class Expand>
std::vector<Circumference> distances_from_node(std::size_t size, std::size_t start, const Expand& expand) {
  std::vector<Circumference> extents(size);
  for (const auto figure : {&Circumference::hops, &Circumference::length}) {
    const ShortestPaths paths(size, start, [&](std::size_t at, const auto& step) {
      expand(at, [&](std::size_t to, Circumference extent) { step(to, extent.*figure, 0); });
    });
    for (std::size_t node = 0; node < size; ++node) extents[node].*figure = paths.distances()[node];
  }
  return extents;
}

}  // namespace pcycle
