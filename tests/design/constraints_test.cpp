// Limits on cycles, capacities, kept designs, chosen routes and fewer cycles.

#include <gtest/gtest.h>

#include <cmath>

#include "brute_force.hpp"
#include "cycles/frontier/search.hpp"
#include "cycles/listing.hpp"
#include "network/cycle_finder.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "network/routing.hpp"
#include "schemes/pcycle/scheme.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

Network with_random_lengths(const Network& network, Random& random) {
  return with_links(network, [&](Link& link) { link.length_km = 10 * random.between(1, 9); });
}

enum Option { hops = 1, km = 2, capacity = 4, keep = 8, detour = 16, all_options = 32 };

/// Each parameter is a set of options.
class EachOptionSet : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Constraints, EachOptionSet, testing::Range<int>(1, all_options));

TEST_P(EachOptionSet, TheOptimumIsThatOfBruteForceAndNoBoundIsEverAboveIt) {
  const auto has = [](Option option) { return (GetParam() & option) != 0; };
  int designed = 0;
  const int seeds = sanitized ? 3 : 24;
  for (int seed = 0; seed < seeds || (designed == 0 && seed < 24); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed + 100 * GetParam());
    const int nodes = 3 + random.below(sanitized ? 3 : 4);
    Network network = with_random_lengths(
        random_network(random, nodes, nodes + random.below(4), 1 + random.below(2), 2, seed % 7 == 0 ? 0 : 1),
        random);
    Options options{
        .protect = static_cast<Protection>(seed % 3), .cost = Cost::file, .gap = 0, .time_limit = 600};
    if (has(hops)) options.constraints.max_hops = 3 + random.below(3);
    if (has(km)) options.constraints.max_km = 10 * random.between(12, 25);
    Design deployed;
    if (has(keep)) {
      const Demand& first = network.demands().front();
      deployed = solve({"", network.nodes(), network.links(), {{first.source, first.target, 1}}}, options);
      options.keep = &deployed;
    }
    if (has(detour)) options.constraints.detour = random.below(3);
    if (has(capacity))
      network = with_links(network, [&](Link& link) { link.capacity = random.between(2, 5); });

    const double best = brute_force_optimum(network, options);
    designed += std::isfinite(best) ? 1 : 0;
    options.on_progress = [&](const Progress& now) { EXPECT_LE(now.lower_bound, best); };
    for (const Method method : {Method::cg, Method::enumerate, Method::cg_mip}) {
      options.method = method;
      try {
        const Summary summary = solve(network, options).summary;
        const double cost = summary.spare_cost + (has(detour) ? summary.working_cost : 0);
        EXPECT_TRUE(method == Method::cg_mip ? cost >= best : cost == best && summary.lower_bound == best)
            << cost << " for " << best;
      } catch (const NoDesignError&) {
        EXPECT_TRUE(std::isinf(best) || method == Method::cg_mip);
      }
    }
  }
  EXPECT_GE(designed, sanitized ? 1 : 10);
}

TEST(Limits, TheFrontierSearchAndTheWalkAgreeOnTheBestAllowedCycle) {
  for (int seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const Network network =
        with_random_lengths(seed % 2 == 0 ? grid(3, 4) : random_network(random, 10, 17, 25, 5), random);
    Options options{.cost = Cost::file};
    if (seed % 3 != 0) options.constraints.max_hops = 4 + random.below(5);
    if (seed % 3 != 1) options.constraints.max_km = 10 * random.between(20, 45);
    if (seed % 4 == 1) options.constraints.detour = 1;  // one block, with bridges and cut nodes
    for (const Block& block : blocks_for(problem_for(network, options))) {
      const CycleScheme scheme(block, rule_for(options.protect));
      const Graph& graph = scheme.graph();
      Prices prices;
      for (int need = 0; need < block.needs.count(); ++need) prices.push_back(random.unit());
      const CycleObjective objective =
          scheme.objective_at({scheme, tidy_prices(scheme.formulation(), prices)});
      Graph unlimited = graph;
      unlimited.limit = Circumference::any();
      double best = 0;
      CycleObjective::Scratch scratch;
      int allowed = 0;
      for_each_cycle(unlimited, Deadline(), [&](const SimpleCycle& cycle) {
        if (is_allowed(graph, cycle))
          best = std::max(best, objective.worth(cycle, scratch) - cost_of(graph, cycle));
        allowed += is_allowed(graph, cycle) ? 1 : 0;
        return true;
      });
      for_each_cycle(graph, Deadline(), [&](const SimpleCycle& /*cycle*/) { return --allowed >= 0; });
      EXPECT_EQ(allowed, 0) << "seed " << seed;
      const auto diagram =
          build_diagram(graph, find_vertex_order(graph, Diagram::widest, Workers(1), Deadline()), 1e6,
                        Workers(2), Deadline());
      const double excess =
          std::max(0.0, search_frontier(diagram.value(), objective, {.crowd = seed % 3 == 0 ? 0 : 1000},
                                        Workers(1), Deadline())
                            .excess.value());
      EXPECT_GE(excess, best - 1e-9) << "seed " << seed;
      if (seed % 2 == 0 || !options.constraints.max_km) {  // parallel links loosen a limit on length
        EXPECT_NEAR(excess, best, 1e-9) << "seed " << seed;
      }
    }
  }
}

TEST(Limits, ACycleMayMeetBothLimitsThoughNeitherTheFewestHopsNorTheShortestDoes) {
  // Between A and B: one hop of 1 km, and paths of 2 hops and 20 km, 3 and 9, and 4 and 4.
  const Network network = with_links(sketch("AB:1 AC:10 CB:10 AD:3 DE:3 EB:3 AF:1 FG:1 GH:1 HB:1"),
                                     [](Link& link) { link.length_km = link.cost; });
  EXPECT_EQ(CycleFinder(network, {.max_hops = 4, .max_km = 10}).cycle_through({NodeId{0}, NodeId{1}}).size(),
            4U);
  EXPECT_TRUE(
      CycleFinder(network, {.max_hops = 4, .max_km = 9.9}).cycle_through({NodeId{0}, NodeId{1}}).empty());
}

TEST(Limits, AMeshIsNotSearchedWhenNoWayBackMeetsBothLimits) {
  // A node with a link into a mesh, and two other ways to its far corner: one too long, one of too many hops.
  const Network mesh = with_links(grid(8, 8), [](Link& link) { link.length_km = 1; });
  std::vector<Node> nodes = mesh.nodes();
  std::vector<Link> links = mesh.links();
  const auto join = [&](std::uint32_t a, std::uint32_t b, double km) {
    links.push_back({"extra " + std::to_string(links.size()), NodeId{a}, NodeId{b}, km});
  };
  for (std::uint32_t i = 64; i < 100; ++i) {
    nodes.push_back({"chain " + std::to_string(i)});
    join(i, i == 99 ? 63 : i + 1, 1);
  }
  join(64, 0, 1);
  join(64, 63, 3000);
  const Network network("", nodes, links, {});
  const CycleFinder limits(network, {.max_hops = 40, .max_km = 2000});
  EXPECT_TRUE(limits.cycle_through({NodeId{64}, NodeId{27}}).empty());
}

TEST(Limits, WhatNoAllowedCycleReachesIsListedWithThatReason) {
  const Design design = solve(sketch("AB BC CD DA", "AB:2"), {.constraints = {.max_hops = 3}});
  ASSERT_EQ(design.unprotected.size(), 1U);
  EXPECT_EQ(design.unprotected[0].reason, "no cycle within 3 hops");
}

TEST(Detour, TrafficLeavesALinkThatCannotBeProtectedThoughThatCostsMore) {
  const Design design = solve(sketch("AB AC AC CD CD DB DB", "AB:1"),
                              {.protect = Protection::link, .constraints = {.max_hops = 2, .detour = 2}});
  EXPECT_TRUE(design.unprotected.empty());
  EXPECT_EQ(design.summary.working_cost, 3);
}

TEST(Detour, IsNeverWorseThanFixedRoutesEvenAtALooseGap) {
  for (int seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const Network network = random_network(random, 9, 14, 25, 12);
    const Summary fixed = solve(network, {.cost = Cost::file, .gap = 0.05}).summary;
    const Summary joint =
        solve(network, {.cost = Cost::file, .gap = 0.05, .constraints = {.detour = seed % 2}}).summary;
    EXPECT_LE(joint.working_cost + joint.spare_cost, fixed.working_cost + fixed.spare_cost)
        << "seed " << seed;
  }
}

TEST(Capacity, TheChannelsThatAreAskedForAreEnough) {
  const auto with_capacity = [](Units channels) {
    return with_links(sketch("AB BC CA", "AB:5"),
                      [&](Link& link) { link.capacity = link.id == "L1" ? channels : 5; });
  };
  EXPECT_EQ(solve(with_capacity(10)).summary.spare_cost, 15);
  try {
    std::ignore = solve(with_capacity(7));
    ADD_FAILURE();
  } catch (const NoDesignError& error) {
    EXPECT_HAS(error.what(), "link 'L1' from 'A' to 'B': 3 more (capacity 7; working 5, spare 5)");
  }
}

TEST(Keep, EachOfAPairsRoutesGrowsByItself) {
  const Design deployed = solve(sketch("AB BC CD DA", "ABC:3 ADC:5"));
  const Design grown = solve(sketch("AB BC CD DA", "CBA:6 ADC:5"), {.keep = &deployed});
  EXPECT_EQ(working_units(grown.network), (std::vector<Units>{6, 6, 5, 5}));
}

TEST(Keep, CyclesAndRoutesStayAndOnlyWhatIsLackingIsAdded) {
  const Design deployed = solve(sketch("AB BC CA", "ACB:2"));
  const Design grown = solve(sketch("CA AB BC", "B-A:5"), {.keep = &deployed});
  EXPECT_EQ(grown.network.demands().at(0).route.size(), 3U);
  EXPECT_EQ(grown.cycles.at(0).kept, 2);
  EXPECT_EQ(grown.cycles.at(0).copies, 5);
  EXPECT_EQ(solve(sketch("AB BC CA", "A-B:1"), {.keep = &deployed}).summary.spare_cost, 6);
  EXPECT_HAS(error_of([&] { std::ignore = solve(sketch("AB BC", "A-B:1"), {.keep = &deployed}); }),
             "uses link 'L3' from 'C' to 'A'");
}

TEST(FewCycles, StaysWithinItsSlackAndKeepsTheBound) {
  std::size_t before = 0;
  std::size_t after = 0;
  for (int seed = 0; seed < 9; ++seed) {
    Random random(seed);
    const Network network = random_network(random, 9, 16, 30, 40);
    Options options{.protect = static_cast<Protection>(seed % 3), .cost = Cost::file, .gap = 0.01};
    if (seed % 4 == 0) options.constraints.detour = 1;
    const Design plain = solve(network, options);
    options.constraints.few_cycles = 0.05;
    const Design few = solve(network, options);
    EXPECT_LE(few.summary.spare_cost, 1.05 * plain.summary.spare_cost) << "seed " << seed;
    EXPECT_EQ(few.summary.lower_bound, plain.summary.lower_bound) << "seed " << seed;
    before += plain.cycles.size();
    after += few.cycles.size();
  }
  EXPECT_LT(after, 0.8 * before);
}

TEST(FewCycles, WithSlackEnoughItNearlyAlwaysFindsTheFewestThatBruteForceDoes) {
  int fewest_found = 0;
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const Network network = random_network(random, 5, 8, 3, 2);
    const Design design = solve(network, {.cost = Cost::file, .gap = 0, .constraints = {.few_cycles = 0.3}});
    const std::size_t fewest =
        brute_force_fewest_cycles(design.network, 1.3 * design.before_few_cycles.value().spare_cost);
    EXPECT_GE(design.cycles.size(), fewest) << "seed " << seed;
    fewest_found += design.cycles.size() == fewest ? 1 : 0;
  }
  EXPECT_GE(fewest_found, 32);
}

TEST(VerifyConstraints, EachOneThatIsBrokenIsNamed) {
  const Design good = solve(with_links(sketch("AB BC CA", "ACB:2"), [](Link& link) { link.length_km = 10; }));
  const auto faults_after = [&](const std::function<void(Design&)>& damage) {
    Design design = good;
    damage(design);
    std::string all;
    for (const std::string& fault : verify(read_design(TempFile(to_json(design)).path())))
      all += fault + "\n";
    return all;
  };
  EXPECT_EQ(faults_after([](Design& design) { design.constraints = {.max_hops = 3, .max_km = 30}; }), "");
  EXPECT_HAS(faults_after([](Design& design) { design.constraints.max_hops = 2; }),
             "cycles[0]: it is longer");
  EXPECT_HAS(faults_after([](Design& design) { design.constraints.max_km = 29.99; }),
             "cycles[0]: it is longer");
  EXPECT_HAS(faults_after([](Design& design) { design.constraints.detour = 0; }),
             "takes 1 hop more than its shortest");
  EXPECT_HAS(faults_after([](Design& design) { design.cycles[0].kept = 3; }), "but 3 were to be kept");
  EXPECT_HAS(faults_after([](Design& design) {
               design.kept_routes = {{NodeId{0}, NodeId{1}, 1, {NodeId{0}, NodeId{1}}, {LinkId{0}}}};
             }),
             "kept_routes[0]");
  EXPECT_HAS(faults_after([](Design& design) {
               design.network = with_links(design.network, [](Link& link) { link.capacity = 3; });
             }),
             "link 'L2' carries 4 working and spare units, but its capacity is 3");
  EXPECT_HAS(faults_after([](Design& design) {
               design.constraints.few_cycles = 0.1;
               design.before_few_cycles = {5, 2};
             }),
             "few_cycles 0.1 does not allow");
  EXPECT_HAS(faults_after([](Design& design) {
               design = solve(sketch("AB BC CA", "AB:1"), {.constraints = {.max_hops = 2}});
               design.constraints.max_hops = 3;
             }),
             "an allowed cycle could serve them");
}

}  // namespace
}  // namespace pcycle::test
