// Seeded property tests of whole runs, and of each source of bounds by itself.

#include <gtest/gtest.h>

#include <array>

#include "brute_force.hpp"
#include "colgen/generation.hpp"
#include "colgen/integer/branch_and_price.hpp"
#include "colgen/integer/dive.hpp"
#include "colgen/warm_up.hpp"
#include "network/ids.hpp"
#include "network/routing.hpp"
#include "schemes/pcycle/scheme.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

class EachRule : public testing::TestWithParam<Protection> {};

std::string rule_name(const testing::TestParamInfo<Protection>& rule) {
  return std::array{"link", "node", "node_single"}.at(rule.index);
}

INSTANTIATE_TEST_SUITE_P(Optimality, EachRule,
                         testing::Values(Protection::link, Protection::node, Protection::node_single),
                         rule_name);

Network tiny_network(int seed) {
  Random random(seed);
  const int nodes = 3 + random.below(4);
  return random_network(random, nodes, nodes + random.below(4), 1 + random.below(4), 2,
                        seed % 5 == 0 ? 0 : 1);
}

TEST_P(EachRule, TheOptimumIsThatOfBruteForceAndNoBoundIsEverAboveIt) {
  for (int seed = 0; seed < 120; ++seed) {
    const Network network = tiny_network(seed);
    const double best = brute_force_optimum(routed(network, Cost::file), GetParam());
    double highest_bound = 0;
    Options options{.protect = GetParam(), .cost = Cost::file, .gap = 0, .time_limit = 600};
    options.on_progress = [&](const Progress& now) {
      highest_bound = std::max(highest_bound, now.lower_bound);
    };
    const Summary summary = solve(network, options).summary;
    EXPECT_EQ(summary.spare_cost, best) << "seed " << seed;
    EXPECT_EQ(highest_bound, best) << "seed " << seed;
    EXPECT_EQ(optimum(network, GetParam(), Method::enumerate).summary.spare_cost, best) << "seed " << seed;
  }
}

TEST_P(EachRule, AllThreeMethodsAgree) {
  int closed_by_the_paper = 0;
  for (int seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const Network network = random_network(random, 7, 12, 12, 9);
    const double best = optimum(network, GetParam()).summary.spare_cost;
    EXPECT_EQ(optimum(network, GetParam(), Method::enumerate).summary.spare_cost, best) << "seed " << seed;
    // The paper's method ends with the columns that it has, which need not hold an optimum.
    const Summary paper = optimum(network, GetParam(), Method::cg_mip).summary;
    EXPECT_LE(paper.lower_bound, best) << "seed " << seed;
    EXPECT_GE(paper.lower_bound, 0.95 * best) << "seed " << seed;
    EXPECT_GE(paper.spare_cost, best) << "seed " << seed;
    closed_by_the_paper += paper.spare_cost == best ? 1 : 0;
  }
  EXPECT_GE(closed_by_the_paper, 14);
}

/// The sum of the bounds that `raise` proves for each block, while the solutions stay poor.
double bound_by(const Problem& problem, const std::function<void(SearchState&)>& raise) {
  const Workers workers(2);
  const Settings settings{workers, Deadline(), 0, 1, [] {}};
  double bound = 0;
  for (const Block& block : blocks_for(problem)) {
    CycleScheme scheme(block, problem.rule);
    SearchState state(scheme, settings);
    raise(state);
    bound += state.checked_bound() * block.cost_scale;
  }
  return bound;
}

double bound_by(const Network& network, Protection rule, const std::function<void(SearchState&)>& raise) {
  return bound_by(problem_for(network, {.protect = rule, .cost = Cost::file}), raise);
}

void by_cuts(SearchState& state) {
  for (const auto cuts = state.scheme().relaxation(state); cuts->step();) {
  }
}

/// Generates columns until the linear program is solved, and hands over what that took.
void from_the_root(SearchState& state, const std::function<void(const Master&, Pool&, Pricer&)>& go_on) {
  Pool pool(state.scheme());
  const auto pricer = state.scheme().pricer(state, pool);
  pricer->prepare_proofs(std::numeric_limits<double>::infinity());
  Centre centre(state, pool, *pricer);
  ColumnGeneration generation(state, pool, *pricer, centre, {});
  while (!generation.converged()) generation.round(0);
  go_on(generation.master(), pool, *pricer);
}

void by_branch_and_price(SearchState& state, int branches) {
  from_the_root(state, [&](const Master& master, Pool& pool, Pricer& pricer) {
    BranchAndPrice tree(master, state, pool, pricer);
    for (int i = 0; i < branches && tree.is_open(); ++i) tree.step();
  });
}

void by_warm_up(SearchState& state) {
  Pool pool(state.scheme());
  const auto pricer = state.scheme().pricer(state, pool);
  Centre centre(state, pool, *pricer);
  WarmUp warm_up(state, pool, *pricer, centre);
  for (int round = 1; round <= 40; ++round) {
    warm_up.round();
    const Duals duals = warm_up.mean_duals();
    if (pricer->survey_is_due())
      centre.consider(duals, pricer->survey(duals, warm_up.fractional(), [&](double) { warm_up.round(); }));
    if (round % 10 == 0) centre.prove(round % 20 == 0 ? 0 : 0.01);
  }
}

// These networks have too many cycles to hold, so the prices are lowered and the frontier search proves them.
TEST_P(EachRule, TheWarmUpsPricesAloneProveABoundNearTheLinearPrograms) {
  double share = 0;
  for (int seed = 0; seed < 5; ++seed) {
    Random random(seed);
    const Network network = random_network(random, 11, 27, 30, 9);
    const Options options{.protect = GetParam(), .cost = Cost::file, .gap = 0.05, .time_limit = 600};
    const double root =
        bound_by(network, GetParam(), [](SearchState& state) { by_branch_and_price(state, 0); });
    const double bound = bound_by(network, GetParam(), by_warm_up);
    EXPECT_LE(bound, solve(network, options).summary.spare_cost) << "seed " << seed;
    EXPECT_LE(bound, root + 1e-6) << "seed " << seed;
    share += bound / root / 5;
  }
  EXPECT_GT(share, 0.9);
}

TEST_P(EachRule, CutsAndBranchingEachRaiseTheBoundButNeverPastTheOptimum) {
  double cuts = 0;
  double root = 0;
  double tree = 0;
  for (int seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const Network network = random_network(random, 7, 13, 10, 5);
    const double best = optimum(network, GetParam(), Method::enumerate).summary.spare_cost;
    const auto checked = [&](const std::function<void(SearchState&)>& raise) {
      const double bound = bound_by(network, GetParam(), raise);
      EXPECT_LE(bound, best) << "seed " << seed;
      return bound / best / 30;
    };
    cuts += checked(by_cuts);
    root += checked([](SearchState& state) { by_branch_and_price(state, 0); });
    tree += checked([&](SearchState& state) { by_branch_and_price(state, 40); });
  }
  EXPECT_GT(cuts, 0.7);
  EXPECT_GT(root, cuts);
  EXPECT_GT(tree, root);
}

// The first branch is the whole problem, so what it gains on the linear program it gains by rounding cuts.
TEST_P(EachRule, RoundingCutsRaiseTheBoundButNeverPastTheOptimum) {
  int raised = 0;
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const bool is_tiny = seed % 2 == 0;
    const Network network = is_tiny ? tiny_network(seed) : random_network(random, 6, 13, 15, 7);
    const double best = is_tiny ? brute_force_optimum(routed(network, Cost::file), GetParam())
                                : optimum(network, GetParam(), Method::enumerate).summary.spare_cost;
    const auto after = [&](int branches) {
      return bound_by(network, GetParam(), [&](SearchState& state) { by_branch_and_price(state, branches); });
    };
    const double with_cuts = after(1);
    EXPECT_LE(with_cuts, best) << "seed " << seed;
    raised += with_cuts > after(0) ? 1 : 0;
  }
  EXPECT_GT(raised, 2);
}

TEST(Optimality, RoundingCutsHoldWithLimitsGroupsAndKeptCycles) {
  for (int seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const Network network = random_network(random, 6, 13, 15, 7);
    const Design deployed =
        optimum({"", network.nodes(), network.links(), {network.demands().front()}}, Protection::node);
    Options options{.cost = Cost::file, .method = Method::enumerate, .gap = 0, .time_limit = 600};
    if (seed % 3 == 0) options.constraints.max_hops = 4;
    if (seed % 3 == 1) options.constraints.srlg = random_groups(network, random, 2);
    if (seed % 3 == 2) options.keep = &deployed;
    EXPECT_LE(
        bound_by(problem_for(network, options), [&](SearchState& state) { by_branch_and_price(state, 5); }),
        solve(network, options).summary.spare_cost)
        << "seed " << seed;
  }
}

/// A ring, and a hub with a link to each of its nodes.
Network wheel(int spokes) {
  std::vector<Node> nodes{{"hub"}};
  std::vector<Link> links;
  for (int i = 1; i <= spokes; ++i) {
    nodes.push_back({std::to_string(i)});
    links.push_back({"spoke " + std::to_string(i), node_at(0), node_at(i)});
    links.push_back({"rim " + std::to_string(i), node_at(i), node_at(i % spokes + 1)});
  }
  return routed(with_uniform_traffic({"wheel", nodes, links, {}}, 1, 20, 1), Cost::hops);
}

TEST(Hub, OneDiveLosesLessThanTwoCopies) {
  constexpr int spokes = 18;
  bound_by(wheel(spokes), Protection::node, [](SearchState& state) {
    from_the_root(state, [&](const Master& master, Pool& pool, Pricer& pricer) {
      Random random(1);
      Dive(master, state, pool, &pricer, random).finish(0);
    });
    EXPECT_LT(state.cost(), state.bound() + 2 * spokes);
  });
}

TEST(Hub, ItsCyclesAreHeldIfTheFrontierSearchCannotOrderItsNeighbours) {
  bound_by(wheel(45), Protection::node, [](SearchState& state) {
    Pool pool(state.scheme());
    const auto pricer = state.scheme().pricer(state, pool);
    pricer->prepare_proofs(std::numeric_limits<double>::infinity());
    EXPECT_TRUE(pricer->reach().always_exact);
  });
}

/// The same network with each link's cost changed.
Network recosted(const Network& network, const std::function<double(const Link&)>& cost) {
  std::vector<Link> links = network.links();
  for (Link& link : links) link.cost = cost(link);
  return {"", network.nodes(), links, network.demands()};
}

TEST(Optimality, ALinkTooDearToUseChangesNothing) {
  for (int seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const Network network = random_network(random, 7, 14, 12, 9);
    const auto with_last_at = [&](double dear) {
      return recosted(network,
                      [&](const Link& link) { return link.id == "l14" ? dear : link.cost.value_or(0); });
    };
    const double best = optimum(with_last_at(1e4), Protection::node).summary.spare_cost;
    if (best >= 1e4) continue;
    for (const Method method : {Method::cg, Method::enumerate}) {
      const Summary summary = optimum(with_last_at(1e12), Protection::node, method).summary;
      EXPECT_EQ(summary.spare_cost, best) << "seed " << seed;
      EXPECT_EQ(summary.lower_bound, best) << "seed " << seed;
    }
  }
}

TEST(Optimality, CostsThatDifferByLessThanTheSolversToleranceGiveNoFalseBound) {
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const Network network = recosted(random_network(random, 6, 10, 6, 5),
                                     [](const Link& link) { return 1e9 + link.cost.value_or(0); });
    const Summary first = optimum(network, Protection::node).summary;
    const Summary second = optimum(network, Protection::node, Method::enumerate).summary;
    EXPECT_LE(std::max(first.lower_bound, second.lower_bound), std::min(first.spare_cost, second.spare_cost))
        << "seed " << seed;
  }
}

TEST(Optimality, TheRulesAreOrderedInCost) {
  for (int seed = 100; seed < 120; ++seed) {
    Random random(seed);
    const Network network = random_network(random, 8, 13, 15, 9);
    const double node = optimum(network, Protection::node).summary.spare_cost;
    EXPECT_LE(optimum(network, Protection::link).summary.spare_cost, node) << "seed " << seed;
    EXPECT_LE(node, optimum(network, Protection::node_single).summary.spare_cost) << "seed " << seed;
  }
}

TEST(Optimality, FrontierSearchesReachTheSameBoundAsTheProgramOverAllCycles) {
  const Network network = grid(4, 6);  // 5,034 cycles: too many to hold
  const Summary trusted = solve(network, {.gap = 0.002, .time_limit = 600}).summary;
  const Summary listed =
      solve(network, {.method = Method::enumerate, .gap = 0.01, .time_limit = 600}).summary;
  EXPECT_EQ(trusted.stopped, Stop::gap);
  EXPECT_LE(trusted.lower_bound, listed.spare_cost);
  EXPECT_LE(listed.lower_bound, trusted.spare_cost);
  EXPECT_NEAR(trusted.lower_bound, listed.lower_bound, 0.001 * listed.lower_bound);
}

}  // namespace
}  // namespace pcycle::test
