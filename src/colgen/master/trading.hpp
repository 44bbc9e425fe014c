#pragma once

#include <span>
#include <vector>

#include "base/random.hpp"

namespace pcycle {

/// Coordinate descent on the copies of some columns, for the method of multipliers. A row's price is
/// max(0, pressure), and each unit that it is given lowers its pressure by its stiffness.
struct Trading {
  /// The number of rows is a multiple of this.
  static constexpr int lanes = 8;
  static constexpr int padded(int rows) { return (rows + lanes - 1) / lanes * lanes; }

  struct Column {
    /// What a copy gives to each row.
    const float* gives;
    double cost;
    double copies;
    double least = 0;
  };
  /// The newest come last.
  std::vector<Column> columns;
  std::span<float> pressure;
  std::span<const float> stiffness;

  /// Takes Newton steps on single columns and on pairs of columns. Long columns are so alike that trading one
  /// for another gets much further than changing one alone. `damping` is added to each curvature. Returns the
  /// work done.
  double run(int steps, double damping, Random& random);
};

}  // namespace pcycle
