#include "colgen/integer/branch_and_price.hpp"

#include <cmath>

#include "base/ablation.hpp"
#include "colgen/generation.hpp"
#include "colgen/integer/dive.hpp"
#include "colgen/tuning.hpp"

namespace pcycle {

BranchAndPrice::BranchAndPrice(Master root, SearchState& state, Pool& pool, Pricer& pricer)
    : master_(std::move(root)),
      state_(state),
      pool_(pool),
      pricer_(pricer),
      random_(state.settings().seed + 2) {
  open_.push({state.checked_bound(), 0, {}});
}

void BranchAndPrice::enter(const Branch& branch) {
  std::vector<lp::Row> limits(state_.formulation().total_count(), {0, lp::infinity});
  for (const auto& [total, bounds] : branch.limits) limits[total] = bounds;
  for (int total = 0; total < size_of(limits); ++total) {
    const lp::Row old = master_.total_bounds(total);
    if (old.lower != limits[total].lower || old.upper != limits[total].upper)
      master_.bound_total(total, limits[total]);
  }
}

/// Generates columns for as long as the branch's bound might rise. Returns whether the master is solved.
bool BranchAndPrice::tighten(Branch& branch) {
  for (int round = 0; solve_master(master_, state_); ++round) {
    if (master_.add_rounding_cuts(state_.formulation().provable_roundings, false)) continue;
    const double hope = std::min(state_.round_up(master_.objective()), state_.cost());
    if (hope <= branch.bound || round >= tuning::rounds_a_branch) return true;
    if (feed_master(master_, state_, pool_, {}) > 0) continue;

    const Duals duals = master_.duals();
    if (feed_master(master_, state_, pool_,
                    pricer_.search(duals, master_.fractional(), Pricer::Level::quick).columns) > 0)
      continue;
    auto exact = pricer_.prove(duals, 1, state_.work());
    if (!exact || !exact->surplus) return true;
    double worth = duals.objective();
    for (int total = 0; total < state_.formulation().total_count(); ++total) {
      const lp::Row bounds = master_.total_bounds(total);
      worth += duals.of_total(total) * (duals.of_total(total) < 0 ? bounds.upper : bounds.lower);
    }
    branch.bound = std::max(branch.bound, state_.round_up(worth - *exact->surplus));
    if (hope <= branch.bound || feed_master(master_, state_, pool_, std::move(exact->columns)) == 0)
      return true;
  }
  return false;
}

void BranchAndPrice::split(const Branch& branch) {
  const std::vector<double> totals = master_.totals();
  const int total = total_to_branch_on(state_.formulation(), totals, random_);
  const lp::Row old = total < 0 ? lp::Row{} : master_.total_bounds(total);
  if (total < 0 || totals[total] < old.lower || totals[total] > old.upper) {
    lowest_leaf_ = std::min(lowest_leaf_, branch.bound);
    Dive dive(master_, state_, pool_, &pricer_, random_);
    const bool upward =
        state_.formulation().tactics.dives.front() == DiveKind::totals_upward && switched_on("upward dives");
    return upward ? dive.round_totals_up() : dive.finish(tuning::dive_noise);
  }
  const double below = std::floor(totals[total]);
  for (const bool up : {false, true}) {
    Branch child = branch;
    child.limits.emplace_back(total, up ? lp::Row{below + 1, old.upper} : lp::Row{old.lower, below});
    child.priority = -size_of(child.limits) + (up ? 0.5 : 0);
    open_.push(std::move(child));
  }
}

void BranchAndPrice::step() {
  Branch branch = open_.top();
  open_.pop();
  const double inherited = branch.bound;
  enter(branch);
  const bool fractional = tighten(branch);
  if (fractional && branch.bound > inherited && !open_.empty() && open_.top().bound < branch.bound) {
    open_.push(std::move(branch));  // it will be split when its turn comes
  } else if (fractional && branch.bound < state_.cost()) {
    split(branch);
  } else {
    // Even a leaf above the cost counts: the cost may yet rise, for a solution that fits.
    lowest_leaf_ = std::min(lowest_leaf_, branch.bound);
  }
  state_.raise_bound(
      std::min({lowest_leaf_, open_.empty() ? lp::infinity : open_.top().bound, state_.cost()}),
      Evidence::branching);
}

}  // namespace pcycle
