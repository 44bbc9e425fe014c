#include "schemes/bounds/flow_bound.hpp"

#include <gtest/gtest.h>

#include "brute_backups.hpp"
#include "schemes/path/scheme.hpp"
#include "schemes/segment/scheme.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

/// The flow bound alone, over all blocks. It is not cut down to any design's cost.
double bound_by_flows(const Network& network, const Options& options, Spare spare) {
  const Problem problem = problem_for(network, options);
  const Workers workers(1);
  const Settings settings{workers, Deadline(), 0, 1, [] {}};
  double sum = 0;
  for (Block& block : blocks_for(problem)) {
    std::unique_ptr<ArcScheme> scheme;
    if (options.protect == Protection::path) {
      scheme = std::make_unique<PathScheme>(problem, std::move(block));
    } else {
      scheme = std::make_unique<SegmentScheme>(problem, std::move(block));
    }
    SearchState state(*scheme, settings);
    for (auto search = flow_bound(scheme->graph(), scheme->commodities(), spare, state);
         search && search->step();)
      continue;
    sum += state.checked_bound() * state.formulation().cost_scale;
  }
  return sum;
}

TEST(FlowBound, IsNeverAboveTheOptimumOfBruteForceAndOftenMeetsIt) {
  const int seeds = sanitized ? 6 : 120;
  int met = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int nodes = 4 + random.below(3);
    const Network network =
        random_network(random, nodes, nodes + 1 + random.below(3), 3, 2, seed % 5 == 0 ? 0 : 1);
    Options options{
        .protect = seed % 2 == 0 ? Protection::segment : Protection::path, .cost = Cost::file, .gap = 1};
    if (seed % 3 == 0) options.constraints.srlg = random_groups(network, random, 2);
    const Design design = solve(network, options);
    const double best = brute_force_with_backups(design.network, options, design);
    EXPECT_LE(bound_by_flows(network, options, Spare::cycles), best);
    const double wide = bound_by_flows(network, options, Spare::turning_cycles);
    EXPECT_LE(wide, best);
    met += wide == best ? 1 : 0;
  }
  EXPECT_GE(met, seeds / 3);
}

TEST(FlowBound, RisesAsItLearnsThatCyclesComeBackAndHowTheyTurn) {
  const Network network = grid(3, 4);
  const Options options{.protect = Protection::path, .gap = 0.02};
  const double any = bound_by_flows(network, options, Spare::any);
  const double narrow = bound_by_flows(network, options, Spare::cycles);
  const double wide = bound_by_flows(network, options, Spare::turning_cycles);
  EXPECT_LT(any, narrow);
  EXPECT_LT(narrow, wide);
  EXPECT_LE(wide, solve(network, options).summary.spare_cost);
}

}  // namespace
}  // namespace pcycle::test
