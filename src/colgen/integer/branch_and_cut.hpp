#pragma once

#include "colgen/integer/program.hpp"
#include "colgen/integer/shortlist.hpp"
#include "colgen/tuning.hpp"
#include "lp/mip.hpp"

namespace pcycle {

/// Runs branch and cut on a program and offers each solution, until the search is within its gap.
/// Solutions that the program leaves out must cost at least `others`; the bound is raised no further.
void branch_and_cut(const IntegerProgram& program, SearchState& state, lp::MipOptions options, double others);

/// Tries to close the gap by branch and cut over a shortlist. Cutting planes close at once some gaps
/// that no amount of branching on totals can, but each node is slow, so this suits short lists only.
class BranchAndCut {
 public:
  BranchAndCut(SearchState& state, Pricer& pricer, Prices prices)
      : state_(state), shortlist_(state, pricer, std::move(prices)) {}

  /// Whether the list is short enough to prove something new.
  [[nodiscard]] bool is_promising() const;

  /// Searches on another thread while `meanwhile` does about as much work on this one. Each attempt that
  /// is left unfinished earns the next more work.
  void attempt(const std::function<void(double work)>& meanwhile);

 private:
  [[nodiscard]] double cutoff() const;
  std::vector<ColumnPtr> draw_columns(int count, int sample);
  IntegerProgram program_below(double cutoff, double& others);

  SearchState& state_;
  Shortlist shortlist_;
  int attempts_ = 0;
  double work_limit_ = tuning::first_attempt_work;
  double last_cutoff_ = 0;  ///< of a finished attempt
};

}  // namespace pcycle
