#pragma once

#include <map>
#include <span>
#include <unordered_map>
#include <vector>

#include "colgen/solution.hpp"
#include "lp/simplex.hpp"
#include "problem/routes.hpp"

namespace pcycle {

/// The linear program over the cycles found so far. Its optimum is not a lower bound.
///
/// It has the rows of the block. A cycle's column includes the patterns that were best when it came in.
/// The copies that have the same pattern of the same order form a *group*, and a *swap* column moves some
/// of them to another pattern. Only a group with swaps has a row, which keeps the program small and
/// spares the simplex method many degenerate pivots. In the same way a *detour* column moves units off
/// their flow's usual route, and only a flow with detours has a row.
class Master {
 public:
  /// Profits below this are the LP solver's noise.
  static constexpr double least_profit = 1e-6;

  /// Starts with the cycles and patterns of a fractional solution. A row may always be left short at its
  /// `penalty`, so the program is never infeasible.
  Master(const Catalogue& catalogue, const std::vector<double>& penalties, const Fractional& start);

  /// Adds those of the candidates that would improve the last solution, and the swaps and detours that would.
  /// Drops columns that have long been idle. Returns how many were added.
  int improve(std::span<const CandidatePtr> candidates, Duals& appraisal);

  lp::Simplex::Status solve(const Deadline& deadline);

  // These describe the last solve, until `improve` is called.
  [[nodiscard]] double objective() const { return simplex_.objective() + catalogue_.block().working_cost; }
  [[nodiscard]] Prices prices() const;
  [[nodiscard]] BranchingDuals branching_duals() const;
  [[nodiscard]] Fractional fractional() const;
  [[nodiscard]] std::vector<double> totals() const;

  // For diving.
  [[nodiscard]] int column_count() const { return size_of(columns_); }
  [[nodiscard]] double value(int column) const { return simplex_.values()[column]; }
  /// Null unless the column is a cycle's.
  [[nodiscard]] const CandidatePtr& candidate(int column) const { return columns_[column].candidate; }
  /// The failed vertex that a swap serves, or -1 for another column.
  [[nodiscard]] int swap_vertex(int column) const;
  /// Null unless the column is a detour's.
  [[nodiscard]] const RoutePtr& route(int column) const { return columns_[column].route; }
  [[nodiscard]] std::vector<RoutePtr> routes() const;
  /// -1 if the cycle is not there.
  [[nodiscard]] int find_column(const Candidate& candidate) const;
  /// Adds the cycle if it is not there.
  int column_of(const CandidatePtr& candidate, Duals& appraisal);
  [[nodiscard]] lp::Row bounds(int column) const { return columns_[column].bounds; }
  /// A column with bounds is kept.
  void bound(int column, lp::Row bounds);
  [[nodiscard]] lp::Row total_bounds(int total) const { return totals_[total].bounds; }
  /// A total may fall short of its lower bound at a penalty, as a need may.
  void bound_total(int total, lp::Row bounds);

  /// A copy restores at most two units of a need, so a need of 2k + 1 takes k + 1 copies. Adds these cuts
  /// where the last solution breaks them, and returns whether it did. `prices` then counts a cut's dual for
  /// each unit, which overvalues pairs: good for finding cycles, but no longer the LP's prices.
  bool add_parity_cuts();

  [[nodiscard]] double work() const { return simplex_.work(); }

 private:
  static constexpr int none = -1;
  static constexpr double in_use = 1e-9;

  /// A cycle, a swap, a detour, or else a shortfall.
  struct Column {
    CandidatePtr candidate{};
    std::vector<int> groups{};  ///< a cycle's
    int from = none;            ///< a swap's groups
    int to = none;
    lp::Row bounds{0, lp::infinity};
    int idle_solves = 0;
    RoutePtr route{};
  };
  struct Group {
    int order;
    Pattern pattern;
    int row = none;
  };

  struct Total {
    lp::Row bounds{0, lp::infinity};
    int row = none;
  };

  int group(int order, const Pattern& pattern);
  Column with_best_patterns(const CandidatePtr& candidate, Duals& appraisal);
  [[nodiscard]] std::vector<double> group_sizes() const;
  void for_each_need(const Column& column, const std::function<void(int, int, int)>& visit) const;
  [[nodiscard]] lp::Column entries(const Column& column) const;
  [[nodiscard]] std::vector<Column> good_swaps(Duals& appraisal);
  [[nodiscard]] lp::Column detour_entries(const Route& route) const;
  [[nodiscard]] std::vector<Column> good_detours(const Prices& prices) const;
  void add_flow_rows(const std::vector<Column>& fresh);
  void add_rows_for(const std::vector<Column>& fresh);
  void add(std::vector<Column> fresh);
  void mark_stale(std::vector<bool>& leaving) const;
  void remove(const std::vector<bool>& leaving);

  const Catalogue& catalogue_;
  int block_rows_;
  lp::Simplex simplex_;
  std::vector<Column> columns_;
  std::vector<Group> groups_;
  std::map<std::pair<int, Pattern>, int> group_ids_;
  std::vector<Total> totals_;
  std::vector<int> parity_rows_;  ///< for each need
  std::vector<int> flow_rows_;
  int row_count_;
  double total_penalty_;
};

/// What moving one unit from its usual route to this one costs, and gives to each row.
lp::Column detour_column(const Block& block, const Route& route);

}  // namespace pcycle
