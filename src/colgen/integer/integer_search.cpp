#include "colgen/integer/integer_search.hpp"

#include <array>

#include "base/ablation.hpp"
#include "colgen/integer/dive.hpp"
#include "colgen/integer/local_search.hpp"
#include "colgen/schedule.hpp"
#include "colgen/tuning.hpp"

namespace pcycle {

IntegerSearch::IntegerSearch(SearchState& state, Pool& pool, Pricer& pricer,
                             const ColumnGeneration& generation)
    : state_(state),
      pool_(pool),
      pricer_(pricer),
      generation_(generation),
      random_(state.settings().seed + 1) {
  constexpr std::array names{"column dives", "total dives", "backtracking dives", "total dives near the best",
                             "upward dives"};
  for (const DiveKind kind : tactics_.dives) {
    if (switched_on(names.at(static_cast<int>(kind)))) dives_in_use_.emplace_back(kind, 0);
  }
  if (dives_in_use_.empty()) dives_in_use_.emplace_back(DiveKind::on_columns, 0);
}

bool IntegerSearch::step() {
  // Listing the columns is put off until dives have had as much work as it will take.
  if (dives_ > 0 && generation_.converged() && !branch_and_price_ &&
      dive_work_ >= pricer_.reach().listing_work) {
    start_proofs();
  } else if (branch_and_cut_ && branch_and_cut_->is_promising() && switched_on("branch and cut")) {
    branch_and_cut_->attempt([&](double allowed) {
      const double until = work() + allowed;
      while (work() < until && state_.wants_more()) dive_or_branch();
    });
  } else {
    dive_or_branch();
  }
  return last_dives_ < tactics_.last_dives;
}

void IntegerSearch::dive_or_branch() {
  if (branch_and_price_ && branch_and_price_->is_open() &&
      tree_work_ <= tactics_.branching_share * dive_work_ && switched_on("branch and price")) {
    on_account(tree_work_, state_, [&] { branch_and_price_->step(); });
  } else if (tactics_.local_search && dives_ > size_of(tactics_.dives) && local_work_ < dive_work_ &&
             switched_on("local search")) {
    on_account(local_work_, state_, [&] {
      search_locally(state_, pool_, generation_.master().prices(), random_,
                     std::min(tuning::local_search_work, dive_work_));
    });
  } else {
    on_account(dive_work_, state_, [&] { next_dive(); });
    last_dives_ += (branch_and_price_ ? !branch_and_price_->is_open() : !pricer_.reach().exact) ? 1 : 0;
  }
}

void IntegerSearch::start_proofs() {
  if (pricer_.reach().listing) branch_and_cut_.emplace(state_, pricer_, generation_.master().prices());
  branch_and_price_.emplace(generation_.master(), state_, pool_, pricer_);
}

/// No one kind of dive does best on all networks, so they get equal work.
void IntegerSearch::next_dive() {
  const int kinds = dives_ < tuning::plain_dives_first ? 1 : size_of(dives_in_use_);
  auto& [kind, work] = *std::min_element(dives_in_use_.begin(), dives_in_use_.begin() + kinds,
                                         [](const auto& a, const auto& b) { return a.second < b.second; });
  on_account(work, state_, [&, chosen = kind] { dive(chosen); });
}

void IntegerSearch::dive(DiveKind kind) {
  const double noise = dives_++ == 0 ? 0 : tuning::dive_noise;
  Dive dive(generation_.master(), state_, pool_, &pricer_, random_);
  switch (kind) {
    case DiveKind::backtracking:
      return dive.backtrack(std::min(dive_work_, tuning::least_backtracking + dive_work_ / 20));
    case DiveKind::totals_upward:
      return dive.round_totals_up();
    case DiveKind::on_totals_near_best:
      dive.keep_most_of_solution(static_cast<int>(random_.between(tuning::fewest_freed, tuning::most_freed)));
      [[fallthrough]];
    case DiveKind::on_totals:
      dive.round_totals(random_.unit() < tuning::chance_of_finest_totals, dive_work_);
      [[fallthrough]];
    case DiveKind::on_columns:
      return dive.finish(noise);
  }
}

}  // namespace pcycle
