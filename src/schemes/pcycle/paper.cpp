#include "schemes/pcycle/paper.hpp"

#include "colgen/generation.hpp"
#include "colgen/integer/branch_and_cut.hpp"
#include "colgen/integer/dive.hpp"
#include "schemes/pcycle/mip_pricer.hpp"

namespace pcycle {
namespace {

class PaperSearch : public Search {
 public:
  PaperSearch(CycleScheme& scheme, SearchState& state)
      : state_(state),
        pool_(scheme),
        pricer_(scheme),
        master_(scheme, scheme.shortfall_penalties(pool_), as_fractional(state.solution())) {}

  bool step() override {
    if (!solve_master(master_, state_)) return false;
    state_.activity() = {"generation", master_.objective(), master_.column_count()};
    if (feed_master(master_, state_, pool_, {}) > 0) return true;
    state_.offer(master_.fractional());
    if (generate()) return true;
    solve_in_integers();
    return false;
  }

 private:
  /// Any profitable cycle will do, except now and then, when the best one is sought for its bound.
  bool generate() {
    constexpr int calls_for_each_bound = 10;
    const Duals duals(state_.scheme(), master_.prices());
    const bool for_the_bound = ++calls_ % calls_for_each_bound == 0;
    const auto result = state_.timesheet().time(
        Task::exact_pricing, [&] { return pricer_.price(duals, for_the_bound, state_.deadline()); });
    state_.charge(result.work);
    if (result.excess) state_.raise_farley_bound(duals.prices(), duals.objective(), 1, *result.excess);
    std::vector<ColumnPtr> found;
    for (const SimpleCycle& cycle : result.cycles) found.push_back(pool_.add(cycle.key()));
    return feed_master(master_, state_, pool_, std::move(found)) > 0;
  }

  void solve_in_integers() {
    state_.activity().stage = "integer";
    Random random(state_.settings().seed);
    if (!state_.within_gap()) Dive(master_, state_, pool_, nullptr, random).finish(0);
    if (state_.within_gap() || state_.deadline().passed()) return;

    constexpr int patterns_a_choice = 200;
    const Duals duals(state_.scheme(), master_.prices());
    IntegerProgram program(state_.scheme(), pool_.best(duals, std::numeric_limits<int>::max(), -lp::infinity),
                           [&](int choice) {
                             return state_.scheme()
                                 .all_patterns(choice, state_.deadline().passed() ? 0 : patterns_a_choice)
                                 .value_or(std::vector<Pattern>{duals.pattern(choice)});
                           });
    program.add_routes(master_.routes());
    program.add_totals();
    // Solutions with other cycles may cost anything above the LP's bound.
    branch_and_cut(program, state_, {.cutoff = state_.cost()}, state_.bound());
  }

  SearchState& state_;
  Pool pool_;
  MipPricer pricer_;
  Master master_;
  int calls_ = 0;
};

}  // namespace

std::unique_ptr<Search> paper_search(CycleScheme& scheme, SearchState& state) {
  return std::make_unique<PaperSearch>(scheme, state);
}

}  // namespace pcycle
