#pragma once

#include <unordered_set>
#include <vector>

#include "colgen/duals.hpp"
#include "colgen/master/soft_routes.hpp"

namespace pcycle {

/// An approximate master problem for many needs, solved by the method of multipliers: a shortfall is
/// allowed, and raises its need's price in proportion. Each round takes a few passes of coordinate
/// descent. Its prices move smoothly, where the simplex method's jump about, so it finds nearly the right
/// prices and columns in a small part of the time. Its fractional solution falls a little short of the needs.
class SoftMaster {
 public:
  /// No price passes half its `ceiling`, which is what the real master charges for a unit that is missing.
  SoftMaster(const Scheme& scheme, const Solution& start, std::vector<double> ceilings);

  void add(const ColumnPtr& column);

  /// Improves the fractional solution, then moves the prices. Returns the work done.
  double round();

  [[nodiscard]] Prices prices() const;
  [[nodiscard]] Fractional fractional() const;
  /// The cost of the fractional solution, with shortfalls and surpluses at their prices: near the LP optimum.
  [[nodiscard]] double value() const { return value_; }

 private:
  struct Variable {
    ColumnPtr column;
    double copies = 0;
    int idle_rounds = 0;
  };
  /// The copies that have one choice, and the share of them that gives each pattern.
  struct Blend {
    double copies = 0;
    std::vector<std::pair<Pattern, double>> shares;
    std::vector<std::pair<int, double>> mean;  ///< units of each need, per copy
  };

  template <class Visit>
  void for_each_entry(const Column& column, const Visit& visit) const;
  double shift_copies();
  void count_copies();
  void offer_best_pattern(int choice);
  void shift_patterns(int choice);
  void update_mean(int choice);
  void move_prices();
  [[nodiscard]] double stiffness_for(int need) const;

  const Scheme& scheme_;
  const Formulation& formulation_;
  Random random_{1};
  std::vector<Variable> variables_;
  std::unordered_set<std::vector<int>, RangeHash> held_;
  std::vector<Blend> blends_;  ///< by choice
  std::vector<int> choices_;   ///< of the variables
  SoftRoutes routes_;
  int rounds_ = 0;

  // A need's price is max(0, pressure), where pressure = base + stiffness * shortfall.
  std::vector<double> base_;
  std::vector<double> ceilings_;
  std::vector<double> stiffness_;
  std::vector<double> pressure_;
  double value_ = 0;
  double mean_need_ = 0;
};

}  // namespace pcycle
