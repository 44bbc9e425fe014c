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
  IntegerSearch(SearchState& state, Pool& pool, Pricer& pricer, const ColumnGeneration& generation)
      : state_(state),
        pool_(pool),
        pricer_(pricer),
        generation_(generation),
        random_(state.settings().seed + 1) {}

  /// Returns false once there is nothing left to try.
  bool step();

  [[nodiscard]] double work() const { return dive_work_ + tree_work_ + local_work_; }

 private:
  void start_proofs();
  void dive_or_branch();
  void dive();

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
  std::vector<double> work_by_kind_ = std::vector<double>(tactics_.dives.size());
  int last_dives_ = 0;
  double tree_work_ = 0;
  double local_work_ = 0;
};

}  // namespace pcycle
