#pragma once

#include <memory>
#include <vector>

#include "pcycle/network.hpp"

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
