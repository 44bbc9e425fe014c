#pragma once

#include <optional>
#include <set>

#include "colgen/master/master.hpp"
#include "colgen/pricer.hpp"

namespace pcycle {

/// The fractional total to branch on, or -1: one of the coarsest tier, and far from whole.
int total_to_branch_on(const Formulation& formulation, std::span<const double> totals, Random& random);

/// Turns a fractional master into whole numbers by bounding one variable after another, generating columns
/// as it goes, and offers the result.
class Dive {
 public:
  /// Without a pricer, new columns come from the pool alone.
  Dive(Master master, SearchState& state, Pool& pool, Pricer* pricer, Random& random);

  /// Keeps all but about `freed` of the best solution's copies.
  void keep_most_of_solution(int freed);

  /// Makes the totals whole, those of the finest tier only if `all_tiers`. That settles how often each need
  /// is
  /// covered, at less cost than rounding columns would, but takes many more steps.
  void round_totals(bool all_tiers, double work_limit);

  /// Searches depth first, on the totals and then on the columns, for a solution that is well below the best.
  void backtrack(double work_limit);

  /// Rounds totals up while any is fractional, and else columns, and offers each solution on the way.
  void round_totals_up();

  /// Rounds the columns, then the routes and the patterns, and offers the solution. `noise` varies
  /// which go first.
  void finish(double noise);

 private:
  /// A total, or the copies of a column.
  struct Branching {
    int total = -1;
    ColumnPtr column{};
    double value = 0;
  };

  [[nodiscard]] std::optional<Branching> fractional_branching();
  lp::Row bound(const Branching& branching, lp::Row bounds);
  void descend(double until, int depth);
  void lift_ceilings();
  void raise_floor(int variable, double copies);
  bool reoptimise();
  [[nodiscard]] bool is_hopeless() const;
  void note_early_failures();
  bool round_up_columns(double noise);
  bool round_detours();
  bool round_up_swaps();

  Master master_;
  SearchState& state_;
  Pool& pool_;
  Pricer* pricer_;
  Random& random_;
  std::set<int> early_failures_;  ///< whose swaps are rounded along with the columns
  bool solved_ = true;
  double cutoff_ = lp::infinity;
  /// When columns were last generated; infinite to generate only before pruning.
  double priced_objective_ = 0;
};

}  // namespace pcycle
