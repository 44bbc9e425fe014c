#include "schemes/pcycle/paper.hpp"

#include "colgen/generation.hpp"
#include "colgen/integer/branch_and_cut.hpp"
#include "colgen/integer/dive.hpp"
#include "schemes/pcycle/mip_pricer.hpp"

namespace pcycle {
namespace {

class PaperSearch : public Search {
 public:
  explicit PaperSearch(Standing& standing)
      : standing_(standing),
        pool_(standing.catalogue()),
        pricer_(standing.block()),
        master_(standing.catalogue(), shortfall_penalties(standing.block(), pool_), as_mix(standing.plan())) {
  }

  bool step() override {
    if (!solve_master(master_, standing_)) return false;
    if (feed_master(master_, standing_, pool_, {}) > 0) return true;
    standing_.offer(master_.mix());
    if (generate()) return true;
    solve_in_integers();
    return false;
  }

 private:
  /// Any profitable ring will do, except now and then, when the best one is sought for its bound.
  bool generate() {
    constexpr int calls_for_each_bound = 10;
    const Valuation valuation(standing_.block(), master_.prices());
    const auto result = pricer_.price(valuation, ++calls_ % calls_for_each_bound == 0, standing_.deadline());
    standing_.charge(result.work);
    if (result.excess) standing_.raise_bound(valuation.total(), 1, *result.excess);
    std::vector<CandidatePtr> found;
    for (const Ring& ring : result.rings) found.push_back(pool_.add(ring));
    return feed_master(master_, standing_, pool_, std::move(found)) > 0;
  }

  void solve_in_integers() {
    Random random(standing_.setting().seed);
    if (!standing_.within_gap()) Dive(master_, standing_, pool_, nullptr, random).finish(0);
    if (standing_.within_gap() || standing_.deadline().passed()) return;

    constexpr int patterns_an_order = 200;
    Appraisal appraisal(standing_.catalogue(), master_.prices());
    Program program(standing_.catalogue(),
                    pool_.best(appraisal, std::numeric_limits<int>::max(), -lp::infinity), [&](int order) {
                      return all_patterns(standing_.block(), standing_.catalogue().order(order),
                                          standing_.deadline().passed() ? 0 : patterns_an_order)
                          .value_or(std::vector<Pattern>{appraisal.pattern(order)});
                    });
    program.add_routes(master_.routes());
    program.add_totals();
    // Plans with other rings may cost anything above the LP's bound.
    branch_and_cut(program, standing_, {.cutoff = standing_.cost()}, standing_.bound());
  }

  Standing& standing_;
  Pool pool_;
  MipPricer pricer_;
  Master master_;
  int calls_ = 0;
};

}  // namespace

std::unique_ptr<Search> paper_search(Standing& standing) { return std::make_unique<PaperSearch>(standing); }

}  // namespace pcycle
