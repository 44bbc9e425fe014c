#pragma once

#include <vector>

#include "colgen/column.hpp"

namespace pcycle {

/// Copies of columns, and how many of the copies with each choice give each pattern.
template <class Count>
struct Selection {
  struct Copies {
    ColumnPtr column;
    Count count{};
  };
  struct Use {
    int choice = 0;
    Pattern pattern;
    Count count{};
  };
  /// Units that leave their demand's usual route.
  struct Detour {
    RoutePtr route;
    Count count{};
  };
  std::vector<Copies> columns;
  std::vector<Use> uses;
  std::vector<Detour> detours{};

  [[nodiscard]] double spare_cost() const {
    double sum = 0;
    for (const Copies& copies : columns) sum += copies.column->cost * static_cast<double>(copies.count);
    return sum;
  }
};

/// What a solver proposes. It may be fractional, or wrong.
using Fractional = Selection<double>;
/// What `Scheme::complete` returns: whole numbers that meet every need.
struct Solution : Selection<Units> {
  /// The channels that it takes beyond the capacities.
  Units overflow = 0;
  /// Their price, and that of the working routes if those are chosen.
  double other_cost = 0;

  [[nodiscard]] double cost() const { return spare_cost() + other_cost; }
};

/// With an allowance for the solver's tolerance. A negative count or NaN gives 0.
Units rounded_down(double count);

Fractional as_fractional(const Solution& solution);

}  // namespace pcycle
