// Risk groups and pairs of links.

#include <gtest/gtest.h>

#include <cmath>

#include "brute_force.hpp"
#include "io/stored/design_file.hpp"
#include "network/ids.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

Design held_to(const Network& network, const Constraints& constraints) {
  return solve(network,
               {.protect = Protection::link, .cost = Cost::file, .gap = 0, .constraints = constraints});
}

RiskGroup duct(const std::vector<int>& places) {
  RiskGroup group{"duct", {}};
  for (const int place : places) group.links.push_back(link_at(place));
  return group;
}

std::string faults_of(const Design& design) {
  std::string all;
  for (const std::string& fault : verify(design)) all += fault + "\n";
  return all;
}

enum class Beside { nothing, hops, capacity, keep, few_cycles };

class MultipleFailuresWith : public testing::TestWithParam<Beside> {};
INSTANTIATE_TEST_SUITE_P(Options, MultipleFailuresWith,
                         testing::Values(Beside::nothing, Beside::hops, Beside::capacity, Beside::keep,
                                         Beside::few_cycles));

TEST_P(MultipleFailuresWith, TheOptimumIsThatOfBruteForceAndNoBoundIsEverAboveIt) {
  int dearer = 0;
  const int seeds = sanitized ? 6 : 40;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed + 1000 * static_cast<int>(GetParam()));
    const int nodes = 3 + random.below(sanitized ? 2 : 3);
    Network network = random_network(random, nodes, nodes + 1 + random.below(3), 1 + random.below(3), 2);
    Options options{
        .protect = static_cast<Protection>(seed % 3), .cost = Cost::file, .gap = 0, .time_limit = 600};
    Constraints& constraints = options.constraints;
    if (GetParam() == Beside::hops) constraints.max_hops = 3 + random.below(2);
    if (GetParam() == Beside::few_cycles) constraints.few_cycles = 0;
    Design deployed;
    if (GetParam() == Beside::keep) {
      const Demand& first = network.demands().front();
      deployed = solve({"", network.nodes(), network.links(), {{first.source, first.target, 1}}}, options);
      options.keep = &deployed;
    }
    if (GetParam() == Beside::capacity)
      network = with_links(network, [&](Link& link) { link.capacity = random.between(4, 7); });
    const double plain = brute_force_optimum(network, options);
    constraints.dual = seed % 4 < 2;
    if (seed % 4 > 0) constraints.srlg = random_groups(network, random, 1 + random.below(3), seed % 5 == 0);

    const double best = brute_force_optimum(network, options);
    dearer += best > plain ? 1 : 0;
    options.on_progress = [&](const Progress& now) { EXPECT_LE(now.lower_bound, best); };
    for (const Method method : {Method::cg, Method::enumerate}) {
      options.method = method;
      try {
        const Design design = solve(network, options);
        EXPECT_EQ(design.summary.spare_cost, best);
        EXPECT_EQ(design.summary.lower_bound, best);
        EXPECT_EQ(to_json(parse_design(to_json(design))), to_json(design));
      } catch (const NoDesignError&) {
        EXPECT_TRUE(std::isinf(best));
      }
    }
  }
  EXPECT_GE(dearer, seeds / 5);
}

TEST(MultipleFailures, ALinkThatSharesItsDuctWithItsShortestCycleTakesAnother) {
  const Network network = sketch("AB AC CB AD DE EB", "AB:1");
  EXPECT_EQ(held_to(network, {}).summary.spare_cost, 3);
  const Design design = held_to(network, {.srlg = {duct({0, 1})}});
  EXPECT_EQ(design.summary.spare_cost, 4);
  // Only the ring round both sides survives any second cut.
  EXPECT_EQ(held_to(network, {.dual = true}).summary.spare_cost, 5);
}

TEST(MultipleFailures, TrafficThatIsCutOffIsListedAndCostsNothing) {
  const Design design = held_to(sketch("AB BC CA", "AB:2"), {.srlg = {duct({0, 2})}});
  EXPECT_EQ(design.summary.spare_cost, 6);
  ASSERT_EQ(design.failures.at(0).losses.size(), 1);
  EXPECT_EQ(design.failures[0].losses[0].units, 2);
  EXPECT_EQ(design.failures[0].losses[0].reason, "cut off");
  EXPECT_FALSE(protects_everything(design));
}

TEST(MultipleFailures, AChosenRouteAvoidsANodeThatADuctWouldStrandItAt) {
  // The first and third links cut B and X off from the rest, although A and C stay joined.
  const Network network = sketch("AB BX XC AD:2 DC:2 AE:3 EC:3", "A-C:1");
  EXPECT_EQ(held_to(network, {}).network.demands()[0].route.size(), 4);
  const Design design = held_to(network, {.srlg = {duct({0, 2})}});
  EXPECT_EQ(design.network.demands()[0].route[1], node(network, 'D'));
  EXPECT_TRUE(protects_everything(design));
}

TEST(MultipleFailures, WhatCannotBePlannedIsRefused) {
  const Network network = sketch("AB BC CA", "AB:1");
  EXPECT_HAS(error_of([&] { held_to(network, {.detour = 1, .dual = true}); }), "detour");
  EXPECT_HAS(error_of([&] { held_to(network, {.srlg = {duct({0, 7})}}); }), "duct");
  EXPECT_HAS(error_of([&] { held_to(network, {.srlg = {duct({0}), duct({1})}}); }), "duct");
  EXPECT_HAS(error_of([] { held_to(grid(10, 10), {.dual = true}); }), "10000");
}

TEST(MultipleFailures, VerifyRejectsEachKindOfDamage) {
  const Design sound = held_to(sketch("AB AC CB AD DE EB", "AB:1"), {.srlg = {duct({0, 1})}});
  const auto after = [&](const std::function<void(Design&, PlannedArc&)>& damage) {
    Design design = sound;
    damage(design, design.cycles.at(0).arcs.at(0));
    return faults_of(design);
  };
  EXPECT_EQ(faults_of(sound), "");
  EXPECT_HAS(after([](Design& design, auto&) { design.cycles[0].arcs.clear(); }),
             "when group 'duct' fails, between 'A' and 'B': 0 of 1 units restored");
  EXPECT_HAS(after([](auto&, PlannedArc& arc) { std::swap(arc.bypass.from, arc.bypass.to); }),
             "along a failed link");
  EXPECT_HAS(after([](Design& design, PlannedArc arc) { design.cycles[0].arcs.push_back(arc); }),
             "share a channel");
  EXPECT_HAS(after([](auto&, PlannedArc& arc) { arc.first_copy = 1; }), "copies that are not among its 1");
  EXPECT_HAS(after([](auto&, PlannedArc& arc) { arc.failure = 1; }), "does not exist");
  EXPECT_HAS(after([](Design& design, auto&) {
               design.failures[0].losses = {{1, "cut off"}};
             }),
             "listed as lost");
  EXPECT_HAS(after([](Design& design, auto&) { design.failures[0].links.pop_back(); }), "not the one");
  EXPECT_HAS(after([](Design& design, auto&) { design.constraints.dual = true; }),
             "ask for 16, but 1 are listed");
}

TEST(MultipleFailures, AnalysisFollowsThePlan) {
  const Network network =
      with_links(sketch("AB AC CB AD DE EB", "AB:1"), [](Link& link) { link.length_km = 500; });
  const AnalysisOptions options{.groups = {duct({0, 1})}};
  const Analysis plain = analyze(held_to(network, {}), options);
  const Analysis dual = analyze(held_to(network, {.dual = true}), options);
  EXPECT_EQ(plain.groups.at(0).lost, 1);
  EXPECT_EQ(dual.groups.at(0).lost, 0);
  EXPECT_EQ(dual.mean_survival, 1);
  EXPECT_GT(dual.demands.at(0).availability, plain.demands.at(0).availability);
}

}  // namespace
}  // namespace pcycle::test
