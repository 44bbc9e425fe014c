#pragma once

#include <memory>
#include <vector>

#include "pcycle/basics.hpp"

namespace pcycle {

/// What a scheme knows a column or a route by. Equal ones have equal keys.
using Key = std::vector<int>;

/// What one copy of a column gives to a row. It is negative for a row that it takes from.
struct Cover {
  int row;
  int units;
};

/// What one copy does under one failure: a need for each unit that it restores, sorted.
using Pattern = std::vector<int>;

/// Calls `visit(need, units)` once for each need in a pattern.
template <class Visit>
void for_each_need(const Pattern& pattern, const Visit& visit) {
  for (auto first = pattern.begin(), last = first; first != pattern.end(); first = last) {
    while (last != pattern.end() && *last == *first) ++last;
    visit(*first, static_cast<int>(last - first));
  }
}

/// Calls `visit(need, in_a, in_b)` for each need that two patterns serve a different number of times.
template <class Visit>
void for_each_difference(const Pattern& a, const Pattern& b, const Visit& visit) {
  for (auto in_a = a.begin(), in_b = b.begin(); in_a != a.end() || in_b != b.end();) {
    const int need = in_b == b.end() || (in_a != a.end() && *in_a < *in_b) ? *in_a : *in_b;
    int times_a = 0;
    int times_b = 0;
    for (; in_a != a.end() && *in_a == need; ++in_a) ++times_a;
    for (; in_b != b.end() && *in_b == need; ++in_b) ++times_b;
    if (times_a != times_b) visit(need, times_a, times_b);
  }
}

/// A failure under which a copy can give one of several patterns. Columns that offer the same patterns
/// share one choice.
struct Choice {
  int failure = 0;
  /// Those that some pattern serves.
  std::vector<int> needs;
};

/// Something that a design may have copies of.
struct Column {
  Key key;
  double cost = 0;
  /// What a copy gives with no choice to make, but for the lazy rows.
  std::vector<Cover> covers{};
  std::vector<int> choices{};
  /// The totals that a copy counts in.
  std::vector<int> totals{};
};

using ColumnPtr = std::shared_ptr<const Column>;

/// A working route that a free demand may take.
struct Route {
  int demand = 0;
  Key key;
  double cost = 0;
  /// The rows that ask for one more for each unit on it, sorted.
  std::vector<int> rows{};
};

using RoutePtr = std::shared_ptr<const Route>;

}  // namespace pcycle
