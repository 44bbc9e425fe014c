// The rules segment and path.

#include <gtest/gtest.h>

#include <cmath>

#include "brute_backups.hpp"
#include "io/stored/design_file.hpp"
#include "network/ids.hpp"
#include "schemes/path/independent_set.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

enum class Also { nothing, groups, hops, capacity, keep };

class BackupsWith : public testing::TestWithParam<std::tuple<Protection, Also>> {};
INSTANTIATE_TEST_SUITE_P(Options, BackupsWith,
                         testing::Combine(testing::Values(Protection::segment, Protection::path),
                                          testing::Values(Also::nothing, Also::groups, Also::hops,
                                                          Also::capacity, Also::keep)));

TEST_P(BackupsWith, TheOptimumIsThatOfBruteForceAndNoBoundIsEverAboveIt) {
  const auto [rule, also] = GetParam();
  const int seeds = sanitized ? 4 : 40;
  int proven = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed + 1000 * static_cast<int>(also));
    const int nodes = 4 + random.below(3);
    Network network = random_network(random, nodes, nodes + 1 + random.below(3), 2 + random.below(2), 2);
    Options options{.protect = rule, .cost = Cost::file, .gap = 0, .time_limit = 600};
    if (also == Also::groups) options.constraints.srlg = random_groups(network, random, 2, seed % 5 == 0);
    if (also == Also::hops) options.constraints.max_hops = 3 + random.below(2);
    Design deployed;
    if (also == Also::keep) {
      deployed =
          solve({"", network.nodes(), network.links(), {network.demands().front()}}, {.cost = Cost::file});
      options.keep = &deployed;
    }
    Design design = solve(network, options);
    if (also == Also::capacity)
      network = with_links(design.network, [&](Link& link) { link.capacity = random.between(4, 7); });
    const double best =
        brute_force_with_backups(also == Also::capacity ? network : design.network, options, design);
    options.on_progress = [&](const Progress& now) { EXPECT_LE(now.lower_bound, best); };
    try {
      design = solve(network, options);
      EXPECT_EQ(design.summary.spare_cost, best);
      proven += design.summary.lower_bound == best ? 1 : 0;
      EXPECT_EQ(to_json(parse_design(to_json(design))), to_json(design));
      EXPECT_EQ(analyze(design).demands.size(), design.network.demands().size());
    } catch (const NoDesignError&) {
      EXPECT_TRUE(std::isinf(best));
    }
  }
  EXPECT_GE(proven, seeds / 2);
}

TEST(Backups, UnderSegmentEveryPairOfLinksMayFailAtTheCostOfBruteForce) {
  for (int seed = 0; seed < (sanitized ? 2 : 20); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Options options{
        .protect = Protection::segment, .cost = Cost::file, .gap = 0, .constraints = {.dual = true}};
    const Design design = solve(random_network(random, 4, 6 + random.below(2), 2, 1), options);
    EXPECT_EQ(design.summary.spare_cost, brute_force_with_backups(design.network, options, design));
    EXPECT_EQ(verify(parse_design(to_json(design))), std::vector<std::string>());
  }
}

TEST(Backups, ALittleMoreCostBuysFewerCycles) {
  for (const Protection rule : {Protection::segment, Protection::path}) {
    const Design design = solve(
        grid(3, 4), {.protect = rule, .gap = 0.03, .time_limit = 600, .constraints = {.few_cycles = 0.05}});
    const Design::Untraded before = design.before_few_cycles.value();
    EXPECT_LT(design.cycles.size(), before.cycles);
    EXPECT_LE(design.summary.spare_cost, 1.05 * before.spare_cost);
  }
}

TEST(Backups, AVeryDearCycleThatComesToHandFirstDoesNotHideACheapOne) {
  // The cheapest cycle along A-B is too long, and the shortest costs 10^11. Those by C and D cost 42 and 5.
  const Network plain = sketch("AB AC:40 CB AD DE EB:2 AF:0 FG:0 GH:0 HI:0 IB:0 AB", "A-B:1000000000");
  std::vector<Link> links = plain.links();
  links.back().cost = 1e11;
  const Network network("", plain.nodes(), links,
                        {{node_at(0), node_at(1), 1'000'000'000, {node_at(0), node_at(1)}, {link_at(0)}}});
  for (const Protection rule : {Protection::node, Protection::segment, Protection::path}) {
    const Design design =
        solve(network, {.protect = rule, .cost = Cost::file, .gap = 1e-6, .constraints = {.max_hops = 4}});
    EXPECT_EQ(design.summary.spare_cost, 5e9);
    EXPECT_LE(design.summary.gap, 1e-3);
  }
}

TEST(Backups, ACertificateMayHaveLengthsForACutNodeInEachOfItsBlocks) {
  Design design = optimum(sketch("AB BC CD DA AE EF FG GA", "BAD:1 EAG:1"), Protection::segment);
  const std::size_t node_a = design.network.links().size();
  design.certificate = {.bound = 2,
                        .scale = 1,
                        .lengths = {{node_a, false, {{link_at(1), 1}}}, {node_a, false, {{link_at(5), 1}}}}};
  EXPECT_EQ(verify_bound(design).verdict, BoundCheck::Verdict::proven);
  design.certificate->bound = 3;
  EXPECT_EQ(verify_bound(design).verdict, BoundCheck::Verdict::refuted);
}

TEST(Backups, FewCyclesLeaveABlockAloneThatHasOnlyKeptOnes) {
  const std::string links = "AB BC CA AD DB DE EF FD";
  for (const Protection rule : {Protection::segment, Protection::path}) {
    const Design deployed =
        solve(sketch(links, "BC:1 AD:1"), {.protect = rule, .constraints = {.max_hops = 3}});
    const Design design = solve(sketch(links, "EF:1"),
                                {.protect = rule, .constraints = {.few_cycles = 0.1}, .keep = &deployed});
    EXPECT_EQ(design.cycles.size(), 3);
  }
}

TEST(Backups, TheHeaviestIndependentSetIsThatOfBruteForce) {
  Random random(1);
  for (int round = 0; round < 100; ++round) {
    constexpr unsigned size = 10;
    std::vector<double> weights;
    std::vector<Items> rivals(size);
    std::vector<unsigned> masks(size);
    for (int a = 0; a < int{size}; ++a) {
      weights.push_back(1 + random.below(9));
      for (int b = 0; b < a; ++b) {
        if (random.below(3) > 0) continue;
        rivals[a].add(b);
        rivals[b].add(a);
        masks[a] |= 1U << static_cast<unsigned>(b);
      }
    }
    double best = 0;
    for (unsigned set = 0; set < 1U << size; ++set) {
      double weight = 0;
      for (unsigned a = 0; a < size; ++a)
        weight += (set >> a & 1U) == 0 ? 0 : (set & masks[a]) == 0 ? weights[a] : -99;
      best = std::max(best, weight);
    }
    EXPECT_EQ(heaviest_independent_set(weights, rivals, 0, 1e9).weight, best);
    EXPECT_GE(heaviest_independent_set(weights, rivals, 0, random.below(60)).most, best);
    EXPECT_GE(heaviest_independent_set(weights, rivals, best + 1, 1e9).most, best);
  }
}

TEST(Backups, ACycleThatMeetsOnlyTheEndsOfARouteIsEnough) {
  const Network network = sketch("AB:5 BC:5 CD:5 AE ED AF FD", "ABCD:2");
  EXPECT_EQ(optimum(network, Protection::node).summary.spare_cost, 34);
  EXPECT_EQ(optimum(network, Protection::segment).summary.spare_cost, 4);
  EXPECT_EQ(optimum(network, Protection::path).summary.spare_cost, 4);
}

TEST(Backups, AGivenTrapIsListedWithItsCureAndAChosenRouteAvoidsIt) {
  const std::string trap = "AB BC CD AC:3 BD:3";
  const Design given = optimum(sketch(trap, "ABCD:1"), Protection::path);
  ASSERT_EQ(given.unprotected_demands.size(), 1);
  EXPECT_HAS(given.unprotected_demands[0].reason, "trapped: its route leaves no disjoint path; take A > ");
  EXPECT_EQ(given.summary.spare_cost, 0);
  EXPECT_FALSE(protects_everything(given));
  const Design chosen = optimum(sketch(trap, "A-D:1"), Protection::path);
  EXPECT_TRUE(protects_everything(chosen));
  EXPECT_EQ(chosen.summary.working_cost, 4);
}

TEST(Backups, AUnitThatIsCutTwiceMayPassBothBreaksOnOneArc) {
  Options options{.protect = Protection::segment, .cost = Cost::file, .gap = 0};
  options.constraints.srlg = {{"duct", {link_at(0), link_at(2)}}};
  const Design design = solve(sketch("AB:5 BC:5 CD:5 AE ED AF FD BF:9", "ABCD:2"), options);
  EXPECT_EQ(design.summary.spare_cost, 4);
  EXPECT_TRUE(protects_everything(design));
}

TEST(Backups, ASecondCutOnTheSameRouteLosesNothingUnderPath) {
  const Analysis analysis = analyze(optimum(sketch("AB BC CD DA", "ABC:1"), Protection::path));
  for (const Analysis::Pair& pair : analysis.pairs)
    EXPECT_EQ(pair.lost, index(pair.first) < 2 && index(pair.second) >= 2 ? 1 : 0);
}

TEST(Backups, WhatTheyCannotWorkWithIsRefused) {
  const auto error_with = [](const Constraints& constraints, Method method = Method::cg) {
    return error_of([&] {
      std::ignore = solve(sketch("AB BC CA", "AB:1"),
                          {.protect = Protection::path, .method = method, .constraints = constraints});
    });
  };
  EXPECT_HAS(error_with({.dual = true}), "dual failures");
  EXPECT_HAS(error_with({.detour = 1}), "a detour");
  EXPECT_HAS(error_with({}, Method::enumerate), "the method enumerate");
}

TEST(Backups, VerifyRejectsEachKindOfDamage) {
  for (const Protection rule : {Protection::segment, Protection::path}) {
    const Design sound = optimum(sketch("AB BC CD DA", "ABC:1"), rule);
    const auto after = [&](const std::function<void(Design&, Backup&)>& damage) {
      Design design = sound;
      damage(design, design.cycles.at(0).backups.at(0));
      std::string all;
      for (const std::string& fault : verify(design)) all += fault + "\n";
      return all;
    };
    EXPECT_HAS(after([](Design& design, auto&) { design.cycles[0].backups.pop_back(); }),
               "0 of 1 units restored");
    EXPECT_HAS(after([](auto&, Backup& backup) { std::swap(backup.bypass.from, backup.bypass.to); }),
               "along a failed link");
    EXPECT_HAS(after([](Design& design, Backup backup) { design.cycles[0].backups.push_back(backup); }),
               "share a channel");
    EXPECT_HAS(after([](auto&, Backup& backup) { backup.first_copy = 1; }),
               "copies that are not among its 1");
    EXPECT_HAS(after([](auto&, Backup& backup) { backup.demand = 1; }), "does not exist");
    EXPECT_HAS(after([](auto&, Backup& backup) { backup.failure = 99; }), "failure");
    EXPECT_HAS(after([](auto&, Backup& backup) { backup.bypass.to = node_at(3); }), "a backup of demand 1");
    EXPECT_HAS(after([](Design& design, auto&) { design.protect = Protection::node; }),
               "only the rules segment and path");
    EXPECT_HAS(after([](Design& design, auto&) {
                 design.unprotected_demands = {{0, "trapped"}};
               }),
               "demand 1");
  }
}

}  // namespace
}  // namespace pcycle::test
