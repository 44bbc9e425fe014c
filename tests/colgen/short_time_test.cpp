// Time runs out at a seeded moment, on a clock that advances with each look. Whatever step that cuts short,
// the design must survive and the bound must hold.

#include <gtest/gtest.h>

#include <cmath>

#include "colgen/staged_search.hpp"
#include "design/driver.hpp"
#include "network/loads.hpp"
#include "schemes/pcycle/pricer.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

/// Runs on one thread, so that the looks come in the same order each time.
Design design_within(double looks, const Network& network, Options options) {
  constexpr double seconds_a_look = 1e-3;
  options.threads = 1;
  double now = 0;
  const Deadline deadline(looks * seconds_a_look, nullptr, [&] { return now += seconds_a_look; });
  const Problem problem = problem_for(network, options);
  return design_of(problem, optimise(problem, options, deadline));
}

/// Cuts runs short after `fewest` to `most` looks. Returns how many of them the clock ended.
int expect_sound_when_cut_short(const Network& network, const Options& options, int runs, double fewest,
                                double most, Random& random) {
  const Design unhurried = solve(network, options);
  int cut_short = 0;
  for (int run = 0; run < runs; ++run) {
    const double looks = fewest * std::pow(most / fewest, (run + random.unit()) / runs);
    SCOPED_TRACE("looks " + std::to_string(looks));
    const Design design = design_within(looks, network, options);
    EXPECT_EQ(verify(design), std::vector<std::string>());
    EXPECT_LE(design.summary.lower_bound, minimised_cost(unhurried));
    EXPECT_GE(minimised_cost(design), unhurried.summary.lower_bound);
    cut_short += design.summary.stopped == Stop::time_limit ? 1 : 0;
  }
  return cut_short;
}

TEST(ShortTime, EveryRuleGivesAValidDesignAndABoundBelowTheOptimum) {
  int cut_short = 0;
  for (int seed = 0; seed < (sanitized ? 5 : 20); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const Options options{
        .protect = static_cast<Protection>(seed % 5), .cost = Cost::file, .gap = 0, .time_limit = 600};
    cut_short +=
        expect_sound_when_cut_short(random_network(random, 6, 11, 8, 5), options, 10, 1, 3000, random);
  }
  EXPECT_GT(cut_short, sanitized ? 15 : 60);
}

TEST(ShortTime, SoDoesEveryMethodAndOption) {
  for (int seed = 0; seed < (sanitized ? 6 : 18); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const Network network = random_network(random, 6, 11, 8, 5);
    Options options{.cost = Cost::file, .gap = 0, .time_limit = 600};
    if (seed % 6 == 0) options.method = Method::cg_mip;
    if (seed % 6 == 1) options.method = Method::enumerate;
    if (seed % 6 == 2) options.constraints.max_hops = 4;
    if (seed % 6 == 3) options.constraints.detour = 1;
    if (seed % 6 == 4) options.constraints.srlg = random_groups(network, random, 2);
    if (seed % 6 == 5) options.constraints.few_cycles = 0.05;
    EXPECT_GT(expect_sound_when_cut_short(network, options, 10, 1, 3000, random), 0);
  }
}

// These have enough needs for a warm-up, and too many cycles to list.
TEST(ShortTime, SoDoTheWarmUpAndTheFrontierSearch) {
  Random random(1);
  const int runs = sanitized ? 2 : 8;
  EXPECT_GT(
      expect_sound_when_cut_short(grid(6, 10), {.gap = 0.02, .time_limit = 600}, runs, 100, 4e4, random),
      runs / 2);
}

TEST(ShortTime, SoDoesReplanning) {
  Random random(1);
  for (const Protection rule : {Protection::segment, Protection::path}) {
    const Options options{.protect = rule, .gap = 0.5, .time_limit = 600};
    expect_sound_when_cut_short(grid(2, 11), options, sanitized ? 2 : 6, 100, 4e4, random);
  }
}

/// Says that each proof takes much work, as on a network far larger than a test can afford.
class DearScheme : public CycleScheme {
 public:
  using CycleScheme::CycleScheme;
  std::unique_ptr<Pricer> pricer(SearchState& state, Pool& pool) override {
    return std::make_unique<DearPricer>(*this, state, pool);
  }
  int last_proofs = 0;

 private:
  struct DearPricer : CyclePricer {
    DearPricer(DearScheme& scheme, SearchState& state, Pool& pool)
        : CyclePricer(scheme, state, pool), owner(scheme) {}
    [[nodiscard]] Reach reach() const override {
      Reach dear = CyclePricer::reach();
      dear.proof_work = 0.75;
      return dear;
    }
    std::optional<Priced> prove(const Duals& duals, double markup, double work_limit) override {
      owner.last_proofs += std::isinf(work_limit) ? 1 : 0;
      return CyclePricer::prove(duals, markup, work_limit);
    }
    DearScheme& owner;
  };
};

TEST(ShortTime, TheWarmUpEndsInTimeForOneDearProof) {
  if (sanitized) GTEST_SKIP() << "it takes too long";
  const Problem problem = problem_for(grid(5, 26), {});
  DearScheme scheme(blocks_for(problem).at(0), problem.rule);
  const Workers workers(1);
  // The clock is the work, so the limit is a little more than two proofs.
  std::optional<SearchState> state;
  const Settings settings{workers, Deadline(1.6, nullptr, [&] { return state ? state->work() : 0; }), 0, 1,
                          [] {}};
  state.emplace(scheme, settings);
  const auto search = staged_search(*state);
  while (state->activity().stage != "integer" && state->wants_more()) search->step();
  EXPECT_TRUE(search->was_hurried());
  EXPECT_EQ(scheme.last_proofs, 1);
  EXPECT_EQ(state->evidence(), Evidence::prices);
  EXPECT_GT(state->bound(), 0.7 * state->cost());
}

TEST(ShortTime, ARunRepeatsOnTheSameClock) {
  const Network network = grid(4, 6);
  EXPECT_EQ(to_json(design_within(2000, network, {.gap = 0})),
            to_json(design_within(2000, network, {.gap = 0})));
}

}  // namespace
}  // namespace pcycle::test
