#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "problem/block.hpp"
#include "schemes/pcycle/rule.hpp"

namespace pcycle {

/// All that a cycle's bypasses around one vertex depend on: whether the vertex is on the cycle, and the
/// order in which the cycle meets the ends of the segments through it. Cycles with the same order are
/// interchangeable when that vertex fails.
struct Order {
  VertexId via;
  bool on_cycle = false;
  /// A line that starts next to `via` if that is on the cycle, else a circle. Mirror images and
  /// rotations are written alike.
  std::vector<int> ends;
  /// The needs of the segments that have both ends on the cycle.
  std::vector<int> needs;
};

/// `places` is as `places_on` gives it. Reuses the storage of `order`.
void order_around(const Block& block, Rule rule, std::span<const int> places, VertexId via, Order& order);

/// The pattern with the greatest sum of `worth(need)`. A need of negative worth is never served.
Pattern best_pattern(const Block& block, Rule rule, const Order& order,
                     const std::function<double(int)>& worth);

/// Every pattern that no other contains, or nothing if there are more than `most`.
std::optional<std::vector<Pattern>> all_patterns(const Block& block, Rule rule, const Order& order, int most);

/// The arcs by which a cycle gives a pattern of its order around `via`.
std::vector<Bypass> bypasses_of(const Block& block, std::span<const int> places, VertexId via,
                                const Pattern& pattern);

}  // namespace pcycle
