#pragma once

#include <optional>

#include "colgen/generation.hpp"
#include "colgen/integer/branch_and_cut.hpp"
#include "colgen/integer/branch_and_price.hpp"

namespace pcycle {

/// Closes the gap that the LP leaves. Dives look for better solutions and get most of the work. Once column
/// generation has converged, branch and price and branch and cut also push the bound up.
class IntegerSearch {
 public:
  IntegerSearch(SearchState& state, Pool& pool, Pricer& pricer, const ColumnGeneration& generation);

  /// Returns false once there is nothing left to try.
  bool step();

  [[nodiscard]] double work() const { return dive_work_ + tree_work_ + local_work_; }

 private:
  void start_proofs();
  void dive_or_branch();
  void next_dive();
  void dive(DiveKind kind);

  SearchState& state_;
  Pool& pool_;
  Pricer& pricer_;
  const ColumnGeneration& generation_;
  Random random_;
  const Tactics& tactics_ = state_.formulation().tactics;
  std::optional<BranchAndPrice> branch_and_price_;
  std::optional<BranchAndCut> branch_and_cut_;
  int dives_ = 0;
  double dive_work_ = 0;
  std::vector<std::pair<DiveKind, double>> dives_in_use_;  ///< each with its work so far
  int last_dives_ = 0;
  double tree_work_ = 0;
  double local_work_ = 0;
};

}  // namespace pcycle
