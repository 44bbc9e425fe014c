#include <gtest/gtest.h>

#include "brute_force.hpp"
#include "io/stored/design_file.hpp"
#include "network/ids.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

Options proven_under(Protection rule) {
  return {.protect = rule, .cost = Cost::file, .gap = 0, .time_limit = 600};
}

std::vector<Cycle> some_cycles(const Network& network, Random& random, int count) {
  const std::vector<Cycle> all = list_cycles(network);
  std::vector<Cycle> chosen;
  for (int i = 0; i < count && !all.empty(); ++i)
    chosen.push_back(all[random.below(static_cast<int>(all.size()))]);
  return chosen;
}

Cycle cycle_through(const Network& network, const std::string& letters, Units copies = 1) {
  Cycle cycle{.copies = copies};
  for (const char letter : letters) cycle.nodes.push_back(node(network, letter));
  return cycle;
}

TEST(Evaluate, RestoresWhatBruteForceDoes) {
  int short_cases = 0;
  for (int seed = 0; seed < (sanitized ? 6 : 120); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network = random_network(random, 6, 10, 12, 3);
    const std::vector<Cycle> cycles = some_cycles(network, random, 1 + seed % 5);
    Options options = proven_under(static_cast<Protection>(seed % 3));
    options.gap = 0.5;
    const Evaluation found = evaluate(network, cycles, options);
    std::map<std::size_t, std::pair<Units, Units>> shortfalls;
    for (const auto& [failure, tally] : found.shortfalls) shortfalls[failure] = {tally.units, tally.restored};
    EXPECT_EQ(shortfalls, brute_force_shortfalls(found.optimised.network, options.protect, cycles));
    EXPECT_EQ(found.tally.most_restored, found.tally.restored);
    EXPECT_EQ(found.design.has_value(), shortfalls.empty());
    short_cases += shortfalls.empty() ? 0 : 1;
  }
  EXPECT_GT(short_cases, sanitized ? 0 : 60);
}

TEST(Evaluate, NeverDeniesThatADesignsOwnCyclesCanRestoreEverything) {
  for (int seed = 0; seed < (sanitized ? 5 : 60); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network = random_network(random, 6, 10, 6, 4);
    Options options = proven_under(static_cast<Protection>(seed % 5));
    options.gap = 0.3;
    options.services.whole = seed % 4 == 0;
    if (seed % 3 == 0) options.constraints.srlg = random_groups(network, random, 2);
    const Design design = solve(network, options);
    const Evaluation found = evaluate(network, design.cycles, options);
    EXPECT_EQ(found.tally.most_restored, found.tally.units);
    EXPECT_EQ(found.spare_cost, design.summary.spare_cost);
    if (seed % 5 < 3 && !options.services.whole) {
      EXPECT_EQ(verify(found.design.value()), std::vector<std::string>());
    }
  }
}

TEST(Evaluate, FiveArcsRoundACycleNeedThreeCopiesThoughNoLinkCarriesMoreThanTwo) {
  const Network wheel = sketch("AB BC CD DE EA HA HB HC HD HE", "AHC:1 BHD:1 CHE:1 DHA:1 EHB:1");
  const Evaluation found =
      evaluate(wheel, {cycle_through(wheel, "ABCDE", 2)}, proven_under(Protection::node));
  const Evaluation::Shortfall& hub = found.shortfalls.back();
  EXPECT_EQ(hub.failure, wheel.links().size() + index(node(wheel, 'H')));
  EXPECT_EQ(hub.tally.restored, 4);
  EXPECT_EQ(hub.tally.most_restored, 4);
}

TEST(Evaluate, AUnitThatIsCutTwiceCountsOnceBothCutsAreBridged) {
  const Network network = sketch("AB BC CD AX XB CY YD BZ ZC", "ABCD:2");
  Options options = proven_under(Protection::link);
  options.constraints.srlg = {{"both", {link_at(0), link_at(2)}}};
  const Evaluation found =
      evaluate(network, {cycle_through(network, "ABX", 2), cycle_through(network, "CDY")}, options);
  EXPECT_EQ(found.shortfalls.back().tally.units, 2);
  EXPECT_EQ(found.shortfalls.back().tally.restored, 1);
}

TEST(Evaluate, AWholeServiceIsRestoredWholeOrNotAtAll) {
  const Network ring = sketch("AB BC CA", "AB:3");
  Options options = proven_under(Protection::link);
  EXPECT_EQ(evaluate(ring, {cycle_through(ring, "ABC", 2)}, options).tally.restored, 2);
  options.services.whole = true;
  EXPECT_EQ(evaluate(ring, {cycle_through(ring, "ABC", 2)}, options).tally.most_restored, 0);
}

TEST(Candidates, TheOptimumAndItsProofAreOverThoseAlone) {
  for (int seed = 0; seed < (sanitized ? 5 : 100); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network = random_network(random, 5, 9, 3, 2);
    Options options = proven_under(static_cast<Protection>(seed % 5));
    options.constraints.candidates = some_cycles(network, random, 5);
    const Design design = parse_design(to_json(solve(network, options)));
    EXPECT_EQ(verify(design), std::vector<std::string>());
    if (seed % 5 < 3) {
      EXPECT_EQ(design.summary.spare_cost, brute_force_optimum(network, options));
    }
    if (options.protect == Protection::path) continue;
    EXPECT_EQ(verify_bound(design).verdict, BoundCheck::Verdict::proven);
  }
}

TEST(Candidates, TheirCertificateProvesNothingOfOtherCycles) {
  const Network network = sketch("AB BC CD DA AC", "AB:1");
  Options options = proven_under(Protection::link);
  options.constraints.candidates = {cycle_through(network, "ABCD")};
  Design design = solve(network, options);
  EXPECT_EQ(design.summary.lower_bound, 4);
  design.constraints.candidates.push_back(cycle_through(network, "ABC"));
  EXPECT_EQ(verify_bound(design).verdict, BoundCheck::Verdict::refuted);
  design.constraints.candidates.erase(design.constraints.candidates.begin());
  EXPECT_HAS(verify(design).at(0), "not one of the allowed candidates");
}

TEST(Candidates, GivenCopiesAreKeptAndCompleted) {
  const Network network = sketch("AB BC CD DA AC", "AB:3");
  Options options = proven_under(Protection::link);
  options.keep_cycles = {cycle_through(network, "ABCD")};
  const Design design = solve(network, options);
  EXPECT_EQ(design.summary.spare_cost, 4 + 2 * 3);
  EXPECT_EQ(design.cycles.at(0).kept, 1);
}

TEST(Candidates, ACompleteGraphOfFiveNodesHasThirtySevenCycles) {
  const Network complete = sketch("AB AC AD AE BC BD BE CD CE DE");
  EXPECT_EQ(list_cycles(complete).size(), 37);
  EXPECT_EQ(list_cycles(complete, {.max_hops = 3}).size(), 10);
  EXPECT_HAS(error_of([&] { std::ignore = list_cycles(complete, {}, 36); }), "more than 36 cycles");
}

TEST(Detour, UnderRiskGroupsFindsWhatBruteForceDoes) {
  for (int seed = 0; seed < (sanitized ? 3 : 60); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network = random_network(random, 5, 8, 2, 1);
    Options options = proven_under(static_cast<Protection>(seed % 3));
    options.constraints.detour = seed % 2;
    options.constraints.srlg = random_groups(network, random, 2);
    const Summary summary = solve(network, options).summary;
    EXPECT_EQ(summary.working_cost + summary.spare_cost, brute_force_optimum(network, options));
  }
}

TEST(Detour, TheSummaryCountsTheTiesThatWereBroken) {
  const Network square = sketch("AB BC CD DA", "A-C:1 A-B:1 BAD:1");
  EXPECT_EQ(solve(square).summary.tied_routes, 1);
  EXPECT_EQ(solve(square, {.constraints = {.detour = 0}}).summary.tied_routes, 0);
}

}  // namespace
}  // namespace pcycle::test
