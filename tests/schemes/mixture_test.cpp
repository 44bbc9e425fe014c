// The planners and the approximate master of the rules segment and path.

#include <gtest/gtest.h>

#include <numeric>

#include "schemes/arcs/mixture_dive.hpp"
#include "schemes/path/scheme.hpp"
#include "schemes/segment/scheme.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

/// On a network of one block.
template <class Made>
struct OneScheme {
  OneScheme(const Network& network, const Options& options)
      : problem(problem_for(network, options)), scheme(problem, blocks_for(problem).at(0)) {}

  Problem problem;
  Made scheme;
};

/// Returns the share of the exact worth of all cycles that the planner finds, at random worths.
double share_found_by_planner(const ArcScheme& scheme, Random& random) {
  std::vector<float> worths(scheme.formulation().need_count);
  for (float& worth : worths) worth = static_cast<float>(random.below(3) * random.below(8));
  const Prices prices(worths.begin(), worths.end());
  const auto planner = scheme.planner(worths);
  const CycleEvaluator evaluate = scheme.evaluator(prices);
  Effort effort{Random(random.next())};
  const int scenarios = size_of(scheme.scenario_ends());
  for (int scenario = 0; scenario < scenarios; ++scenario) planner->refresh(scenario, effort);
  double found = 0;
  double exact = 0;
  for_each_cycle(scheme.graph(), Deadline(), [&](const SimpleCycle& simple) {
    const PlacedCycle cycle(scheme.graph(), simple);
    double worth = 0;
    for (int scenario = 0; scenario < scenarios; ++scenario) {
      const Pattern pattern = planner->pattern(cycle, scenario, {}, effort);
      for (const int need : pattern) worth += worths[need];
      // This throws if no arcs make up the pattern.
      arcs_for(pattern, cycle.indexed, scheme.candidates(cycle.indexed, scenario),
               [&](int a, int b) { return scheme.compete(a, b); });
    }
    const double most = evaluate(cycle.indexed, 0).most;
    Pattern start;
    EXPECT_LE(worth, most);
    EXPECT_LE(planner->value(cycle, start, effort), most);
    found += worth;
    exact += most;
    return true;
  });
  return found / exact;
}

TEST(Planners, GiveOnlyPatternsThatArcsCanMakeUpAndNearlyTheBest) {
  const Network network = grid(3, 3);
  for (int seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Options options{.protect = Protection::segment};
    if (seed % 2 == 1) options.constraints.srlg = random_groups(network, random, 3);
    EXPECT_GE(share_found_by_planner(OneScheme<SegmentScheme>(network, options).scheme, random), 0.99);
    options.protect = Protection::path;
    EXPECT_GE(share_found_by_planner(OneScheme<PathScheme>(network, options).scheme, random), 0.95);
  }
}

/// What the mixture and one dive make of a scheme, with no help from the simplex method.
Solution dived(ArcScheme& scheme) {
  const Deadline unlimited;
  Mixture mixture(scheme, scheme.complete({}, unlimited));
  for (int round = 0; round < 60; ++round) mixture.round(unlimited);
  MixtureDive dive(mixture, 100, 1);
  while (!dive.is_over()) dive.step(unlimited);
  return scheme.complete(dive.copies(scheme), unlimited);
}

TEST(Mixture, ADiveComesNearTheOptimumAtAnyScaleOfTraffic) {
  const Network small = grid(3, 3);
  for (const Units factor : {Units{3}, Units{100'000}}) {
    std::vector<Demand> demands = small.demands();
    for (Demand& demand : demands) demand.units *= factor;
    const Network network("", small.nodes(), small.links(), demands);
    const Options options{.protect = Protection::segment, .gap = 0.01};
    OneScheme<SegmentScheme> made(network, options);
    EXPECT_LE(dived(made.scheme).cost() * made.scheme.formulation().cost_scale,
              1.04 * solve(network, options).summary.lower_bound);
  }
}

TEST(Mixture, ADiveKeepsDeployedCopiesAndStaysOffAFullLink) {
  const Design deployed =
      solve(sketch("AB BC CD DA AC", "AC:4"), {.protect = Protection::path, .constraints = {.max_hops = 3}});
  const Options growth{.protect = Protection::path, .keep = &deployed};
  OneScheme<PathScheme> grown(sketch("AB BC CD DA AC", "AC:6"), growth);
  EXPECT_EQ(dived(grown.scheme).cost() * grown.scheme.formulation().cost_scale,
            deployed.summary.spare_cost + 4);

  // Round A, B, C, D a copy would cost 4 for two units, but A-B has room for only one.
  const Network tight = with_links(sketch("AB BC CD DA AC", "AC:6"), [first = true](Link& link) mutable {
    if (std::exchange(first, false)) link.capacity = 1;
  });
  OneScheme<PathScheme> limited(tight, {.protect = Protection::path});
  const Solution solution = dived(limited.scheme);
  EXPECT_EQ(solution.overflow, 0);
  EXPECT_EQ(solution.cost() * limited.scheme.formulation().cost_scale, 4 + 4 * 3);
}

}  // namespace
}  // namespace pcycle::test
