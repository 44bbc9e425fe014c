#pragma once

#include <array>
#include <optional>

#include "colgen/generation.hpp"
#include "colgen/integer/branch_and_cut.hpp"
#include "colgen/integer/branch_and_price.hpp"

namespace pcycle {

/// Closes the gap that the LP leaves. Dives look for better plans and get most of the work. Once column
/// generation has converged, branch and price and branch and cut also push the bound up.
class IntegerSearch {
 public:
  IntegerSearch(Standing& standing, Pool& pool, Pricer& pricer, const Generation& generation)
      : standing_(standing),
        pool_(pool),
        pricer_(pricer),
        generation_(generation),
        random_(standing.setting().seed + 1) {}

  void step();

  [[nodiscard]] double work() const { return dive_work_ + tree_work_ + local_work_; }

 private:
  enum DiveKind { plain, near_best, on_totals, backtracking, on_totals_near_best, kind_count };

  void start_proofs();
  void dive_or_branch();
  void dive();

  Standing& standing_;
  Pool& pool_;
  Pricer& pricer_;
  const Generation& generation_;
  Random random_;
  std::optional<Tree> tree_;
  std::optional<Closing> closing_;
  int dives_ = 0;
  double dive_work_ = 0;
  std::array<double, kind_count> work_by_kind_{};
  double tree_work_ = 0;
  double local_work_ = 0;
};

}  // namespace pcycle
