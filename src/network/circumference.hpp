#pragma once

#include <limits>
#include <vector>

#include "base/shortest_paths.hpp"

namespace pcycle {

/// The size of a path, or the most that a cycle may have. Lengths are whole millimetres, so that a sum
/// is the same in any order.
struct Girth {
  double hops = 0;
  double length = 0;

  static constexpr Girth any() {
    return {std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
  }
  [[nodiscard]] bool is_limit() const { return hops < any().hops || length < any().length; }
  [[nodiscard]] bool fits(Girth limit) const { return hops <= limit.hops && length <= limit.length; }
  Girth operator+(Girth other) const { return {hops + other.hops, length + other.length}; }
  Girth operator-(Girth other) const { return {hops - other.hops, length - other.length}; }
};

/// The fewest hops and the least length to each node, each by its own path. `expand(at, step)` calls
/// `step(to, girth)` for each link.
template <class Expand>
std::vector<Girth> girths_from(std::size_t size, std::size_t start, const Expand& expand) {
  std::vector<Girth> girths(size);
  for (const auto figure : {&Girth::hops, &Girth::length}) {
    const ShortestPaths paths(size, start, [&](std::size_t at, const auto& step) {
      expand(at, [&](std::size_t to, Girth girth) { step(to, girth.*figure, 0); });
    });
    for (std::size_t node = 0; node < size; ++node) girths[node].*figure = paths.distances()[node];
  }
  return girths;
}

}  // namespace pcycle
