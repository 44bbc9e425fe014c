#include "schemes/pcycle/paper.hpp"

#include "colgen/generation.hpp"
#include "colgen/integer/branch_and_cut.hpp"
#include "colgen/integer/dive.hpp"
#include "schemes/pcycle/mip_pricer.hpp"

namespace pcycle {
namespace {

class PaperSearch : public Search {
 public:
  explicit PaperSearch(SearchState& state)
      : state_(state),
        pool_(state.catalogue()),
        pricer_(state.block()),
        master_(state.catalogue(), shortfall_penalties(state.block(), pool_),
                as_fractional(state.solution())) {}

  bool step() override {
    if (!solve_master(master_, state_)) return false;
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
    const CycleObjective valuation(state_.block(), master_.prices());
    const auto result = pricer_.price(valuation, ++calls_ % calls_for_each_bound == 0, state_.deadline());
    state_.charge(result.work);
    if (result.excess) state_.raise_bound(valuation.total(), 1, *result.excess);
    std::vector<CandidatePtr> found;
    for (const SimpleCycle& cycle : result.cycles) found.push_back(pool_.add(cycle));
    return feed_master(master_, state_, pool_, std::move(found)) > 0;
  }

  void solve_in_integers() {
    Random random(state_.settings().seed);
    if (!state_.within_gap()) Dive(master_, state_, pool_, nullptr, random).finish(0);
    if (state_.within_gap() || state_.deadline().passed()) return;

    constexpr int patterns_an_order = 200;
    Duals appraisal(state_.catalogue(), master_.prices());
    IntegerProgram program(state_.catalogue(),
                           pool_.best(appraisal, std::numeric_limits<int>::max(), -lp::infinity),
                           [&](int order) {
                             return all_patterns(state_.block(), state_.catalogue().order(order),
                                                 state_.deadline().passed() ? 0 : patterns_an_order)
                                 .value_or(std::vector<Pattern>{appraisal.pattern(order)});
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

std::unique_ptr<Search> paper_search(SearchState& state) { return std::make_unique<PaperSearch>(state); }

}  // namespace pcycle
