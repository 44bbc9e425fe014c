#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "model/rules.hpp"
#include "problem/block.hpp"

namespace pcycle {

/// All that a cycle's bypasses under one failure depend on: whether the failure cuts the cycle, and the order
/// in which the cycle meets the ends of its needs. Cycles with the same order are interchangeable under that
/// failure. If several edges cut a cycle, each path that is left has an order of its own.
struct Order {
  /// A vertex, or the number of vertices plus a place in `Needs::multiple`.
  int failure = 0;
  bool is_cut = false;
  /// Whether one copy may serve several needs.
  bool mixes = true;
  /// A line if the cycle is cut, else a circle. Mirror images and rotations are written alike.
  std::vector<int> ends{};
  /// Those that have both ends on it.
  std::vector<int> needs{};
};

/// `places` is as `places_on` gives it. Reuses the storage of `order`.
void order_around(const Block& block, Rule rule, std::span<const int> places, VertexId via, Order& order);

/// Those that serve some need when the edges of `Needs::multiple[multiple]` fail.
std::vector<Order> orders_under(const Block& block, const SimpleCycle& cycle, std::span<const int> places,
                                int multiple);

/// The pattern that contains all others, if it is plain that there is one.
std::optional<Pattern> only_pattern(const Block& block, const Order& order);

/// The pattern with the greatest sum of `worth(need)`. A need of negative worth is never served.
Pattern best_pattern(const Block& block, const Order& order, const std::function<double(int)>& worth);

/// Every pattern that no other contains, or nothing if there are more than `most`.
std::optional<std::vector<Pattern>> all_patterns(const Block& block, const Order& order, int most);

}  // namespace pcycle
