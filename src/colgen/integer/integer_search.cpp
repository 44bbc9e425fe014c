#include "colgen/integer/integer_search.hpp"

#include "colgen/integer/dive.hpp"
#include "colgen/integer/local_search.hpp"
#include "colgen/schedule.hpp"

namespace pcycle {
namespace {

/// Of the dives' work. The LP's bound is seldom what keeps a gap open.
constexpr double tree_share = 0.2;

/// Rounding totals takes many steps, so plain dives get the first chances.
constexpr int plain_dives_first = 3;
constexpr double chance_of_edge_totals = 0.3;
constexpr int fewest_freed = 4;
constexpr int most_freed = 24;
constexpr double later_noise = 0.3;
/// Many short searches do better than one long one, which stays lost if it starts out wrong.
constexpr double least_backtracking = 0.15;
constexpr double local_search_work = 0.08;

}  // namespace

void IntegerSearch::step() {
  // Listing the cycles is put off until dives have had as much work as it will take.
  if (dives_ > 0 && generation_.converged() && !branch_and_price_ && dive_work_ >= pricer_.listing_work()) {
    start_proofs();
  } else if (branch_and_cut_ && branch_and_cut_->is_promising()) {
    branch_and_cut_->attempt([&](double allowed) {
      const double until = work() + allowed;
      while (work() < until && !state_.within_gap() && !state_.deadline().passed()) dive_or_branch();
    });
  } else {
    dive_or_branch();
  }
}

void IntegerSearch::dive_or_branch() {
  if (branch_and_price_ && branch_and_price_->is_open() && tree_work_ <= tree_share * dive_work_) {
    on_account(tree_work_, state_, [&] { branch_and_price_->step(); });
  } else if (state_.block().limit.is_limit() && dives_ > kind_count && local_work_ < dive_work_) {
    on_account(local_work_, state_, [&] {
      search_locally(state_, pool_, generation_.master().prices(), random_, local_search_work);
    });
  } else {
    on_account(dive_work_, state_, [&] { dive(); });
  }
}

void IntegerSearch::start_proofs() {
  if (pricer_.can_list())
    branch_and_cut_.emplace(state_, pricer_.make_shortlist(generation_.master().prices()));
  branch_and_price_.emplace(generation_.master(), state_, pool_, pricer_);
}

/// No one kind of dive does best on all networks, so they get equal work.
void IntegerSearch::dive() {
  const int kinds = dives_ < plain_dives_first ? on_totals : kind_count;
  const auto kind =
      std::min_element(work_by_kind_.begin(), work_by_kind_.begin() + kinds) - work_by_kind_.begin();
  const double noise = dives_++ == 0 ? 0 : later_noise;
  on_account(work_by_kind_.at(kind), state_, [&] {
    const Block& block = state_.block();
    Dive dive(generation_.master(), state_, pool_, &pricer_, random_);
    if (kind == backtracking)
      return dive.backtrack(std::min(dive_work_, least_backtracking + dive_work_ / 20));
    if (kind == near_best || kind == on_totals_near_best)
      dive.keep_most_of_solution(static_cast<int>(random_.between(fewest_freed, most_freed)));
    if (kind == on_totals || kind == on_totals_near_best) {
      dive.round_totals(random_.unit() < chance_of_edge_totals ? block.total_count() : block.edge_total(0),
                        dive_work_);
    }
    dive.finish(noise);
  });
}

}  // namespace pcycle
