#pragma once

#include <map>
#include <span>
#include <unordered_map>
#include <vector>

#include "colgen/duals.hpp"
#include "lp/simplex.hpp"

namespace pcycle {

/// The linear program over the columns found so far. Its optimum is not a lower bound.
///
/// A column's variable includes the patterns that were best when it came in. The copies that have the same
/// pattern of the same choice form a *group*, and a *swap* moves some of them to another pattern. Only a
/// group with swaps has a row, which keeps the program small and spares the simplex method many degenerate
/// pivots. In the same way a *detour* moves units off their demand's usual route, and only a demand with
/// detours has a row. A lazy row is held only while it has lately been tight.
class Master {
 public:
  /// Profits below this are the LP solver's noise.
  static constexpr double least_profit = 1e-6;

  /// Starts with the columns and patterns of a fractional solution. A row may always be left short at its
  /// `penalty`, so the program is never infeasible.
  Master(const Scheme& scheme, const std::vector<double>& penalties, const Fractional& start);

  /// Adds those of the columns that would improve the last solution, and the swaps and detours that would.
  /// Drops variables that have long been idle. Returns how many were added.
  int improve(std::span<const ColumnPtr> columns, const Duals& duals);

  /// Adds the lazy rows that it needs.
  lp::Simplex::Status solve(const Deadline& deadline);

  // These describe the last solve, until `improve` is called.
  [[nodiscard]] double objective() const { return simplex_.objective() + scheme_.formulation().working_cost; }
  /// A need's price includes the dual of its rounding cut.
  [[nodiscard]] Prices prices() const;
  /// Those prices, the duals of the totals, and those of the rounding cuts as rebates.
  [[nodiscard]] Duals duals() const;
  [[nodiscard]] Fractional fractional() const;
  [[nodiscard]] std::vector<double> totals() const;

  [[nodiscard]] int column_count() const;

  // For diving.
  [[nodiscard]] int variable_count() const { return size_of(variables_); }
  [[nodiscard]] double value(int variable) const { return simplex_.values()[variable]; }
  /// Null unless the variable is a column's.
  [[nodiscard]] const ColumnPtr& column(int variable) const { return variables_[variable].column; }
  /// The failure that a swap serves, or -1 for another variable.
  [[nodiscard]] int swap_failure(int variable) const;
  /// Null unless the variable is a detour's.
  [[nodiscard]] const RoutePtr& route(int variable) const { return variables_[variable].route; }
  [[nodiscard]] std::vector<RoutePtr> routes() const;
  /// -1 if the column is not there.
  [[nodiscard]] int find_variable(const Column& column) const;
  /// Adds the column if it is not there.
  int variable_of(const ColumnPtr& column, const Duals& duals);
  [[nodiscard]] lp::Row bounds(int variable) const { return variables_[variable].bounds; }
  /// A variable that has bounds is never dropped as idle.
  void bound(int variable, lp::Row bounds);
  [[nodiscard]] lp::Row total_bounds(int total) const { return totals_[total].bounds; }
  /// A total may fall short of its lower bound at a penalty, as a need may.
  void bound_total(int total, lp::Row bounds);

  /// A *rounding cut* asks that a need be served by enough whole copies for what the fixed copies leave of it
  /// (see `Formulation::units_a_copy`). This adds the cuts that the last solution breaks, for the first
  /// `needs`. With `renew` it also updates the old ones. Returns whether to solve again. Fixed copies are
  /// taken to keep their patterns, so if any copy is fixed, no bound may rest on the cuts.
  bool add_rounding_cuts(int needs, bool renew);

  [[nodiscard]] double work() const { return simplex_.work(); }

 private:
  static constexpr int none = -1;
  static constexpr double in_use = 1e-9;

  /// A column, a swap, a detour, or else a shortfall.
  struct Variable {
    ColumnPtr column{};
    std::vector<int> groups{};  ///< a column's
    int from = none;            ///< a swap's groups
    int to = none;
    lp::Row bounds{0, lp::infinity};
    int idle_solves = 0;
    RoutePtr route{};
  };
  struct Group {
    int choice;
    Pattern pattern;
    int row = none;
  };

  struct LazyRow {
    int id;
    int idle_solves = 0;
  };
  struct Total {
    lp::Row bounds{0, lp::infinity};
    int row = none;
  };

  int group(int choice, const Pattern& pattern);
  Variable with_best_patterns(const ColumnPtr& column, const Duals& duals);
  [[nodiscard]] std::vector<double> group_sizes() const;
  void for_each_change(const Variable& variable, const std::function<void(int, int, int)>& visit) const;
  [[nodiscard]] lp::Column entries(const Variable& variable) const;
  [[nodiscard]] std::vector<Variable> good_swaps(const Duals& duals);
  [[nodiscard]] lp::Column detour_entries(const Route& route) const;
  [[nodiscard]] std::vector<Variable> good_detours(const Prices& prices) const;
  void add_demand_rows(const std::vector<Variable>& fresh);
  [[nodiscard]] std::vector<double> fewest_copies() const;
  [[nodiscard]] std::vector<double> serving_copies() const;
  bool add_violated_rows();
  void add_rows_for(const std::vector<Variable>& fresh);
  void add(std::vector<Variable> fresh);
  void mark_stale(std::vector<bool>& leaving) const;
  void remove(const std::vector<bool>& leaving);

  const Scheme& scheme_;
  int fixed_rows_;
  lp::Simplex simplex_;
  std::vector<Variable> variables_;
  std::vector<Group> groups_;
  std::map<std::pair<int, Pattern>, int> group_ids_;
  std::vector<Total> totals_;
  std::vector<int> rounding_rows_;  ///< for each need
  std::vector<int> demand_rows_;
  std::vector<int> lazy_rows_;  ///< the LP's row for each lazy row, or `none`
  std::vector<LazyRow> held_lazy_rows_;
  int row_count_;
  double total_penalty_;
};

/// What moving one unit from its usual route to this one costs, and gives to each row.
lp::Column detour_column(const Formulation& formulation, const Route& route);

}  // namespace pcycle
