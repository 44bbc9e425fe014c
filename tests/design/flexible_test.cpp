#include <gtest/gtest.h>

#include <cmath>

#include "brute_services.hpp"
#include "io/stored/design_file.hpp"
#include "network/demands.hpp"
#include "network/equipment.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

Options on_flexible_grid(Protection rule = Protection::node) {
  return {.protect = rule,
          .cost = Cost::file,
          .gap = 0,
          .constraints = {.grid = Grid::flex, .equipment = catalogue()}};
}

/// Those of the catalogue, worked out on paper.
Units slots_by_catalogue(double gbps, double km) {
  const auto slow = static_cast<Units>(4 * std::ceil(gbps / 100));
  return std::min<Units>(slow, km <= 300 ? 6 : km <= 700 ? 9 : slow);
}

/// One service of 400 Gbit/s from A to C. The arc over B is 200 km long, and that over D is longer.
Network kite(double km_over_d) {
  const Network network = with_links(sketch("AB:2 BC:2 CD DA AC", "AC:1"), [&](Link& link) {
    link.length_km = index(link.source) == 3 || index(link.target) == 3 ? km_over_d / 2 : 100;
  });
  std::vector<Demand> demands = network.demands();
  demands[0].service = {"S", 400};
  return with_demands(network, demands);
}

TEST(FlexibleGrid, ALadderHasTheNarrowestModeThatReaches) {
  const Ladder ladder(catalogue(), 400);
  for (const auto& [km, slots] : {std::pair(0.0, 6), {300, 6}, {300.001, 9}, {700, 9}, {701, 16}, {1e5, 16}})
    EXPECT_EQ(ladder.slots_on(km * one_km), slots) << km;
  Equipment guarded = catalogue();
  guarded.guard_ghz = 10;
  EXPECT_EQ(Ladder(guarded, 450).slots_on(0), 13);
}

TEST(FlexibleGrid, AShortCycleWinsOnceALongOneTakesMoreSlots) {
  EXPECT_EQ(solve(kite(300), on_flexible_grid()).summary.spare_cost, 6 * 3);
  EXPECT_EQ(solve(kite(700), on_flexible_grid()).summary.spare_cost, 9 * 3);
  const Design design = solve(kite(800), on_flexible_grid());
  EXPECT_EQ(design.summary.working_cost, 6);
  EXPECT_EQ(design.summary.spare_cost, 6 * 5);
  // Split over both arcs of the outer cycle, it would take 1 / (1/6 + 1/16) copies at a cost of 6 each.
  EXPECT_EQ(design.summary.lower_bound, 27);
}

TEST(FlexibleGrid, DesignsAndBoundsAgreeWithBruteForce) {
  Random random(27);
  int optimal = 0;
  const int rounds = sanitized ? 10 : 100;
  for (int round = 0; round < rounds; ++round) {
    SCOPED_TRACE(round);
    Options options = on_flexible_grid(static_cast<Protection>(round % 5));
    options.constraints.equipment.value().line.ghz = 4800;
    if (round % 7 == 0) options.constraints.max_hops = 4;
    const Design design = solve(random_lightpaths(random, 5, 7, 3), options);
    const double best = brute_force_services(design.network, options.protect, options.constraints.max_hops,
                                             slots_by_catalogue)
                            .cost;
    EXPECT_LE(design.summary.lower_bound, best);
    EXPECT_GE(design.summary.spare_cost, best);
    optimal += design.summary.spare_cost == best ? 1 : 0;
  }
  EXPECT_GE(optimal, rounds * 9 / 10);
}

TEST(FlexibleGrid, VerifyFindsTooFewSlotsAndBrokenBands) {
  const Design design = solve(kite(700), on_flexible_grid());
  const auto fault_after = [&](const std::function<void(Design&)>& damage) {
    Design damaged = parse_design(to_json(design));
    damage(damaged);
    const auto faults = verify(damaged);
    return faults.empty() ? "valid" : faults.front();
  };
  EXPECT_EQ(fault_after([](Design& /*it*/) {}), "valid");
  EXPECT_HAS(fault_after([](Design& it) { --it.cycles[0].backups[0].copies; }),
             "gives service 'S' 8 slots, and it needs 9");
  EXPECT_HAS(fault_after([](Design& it) { it.cycles[0].band_ends = {4, 9}; }), "not within one band");
  EXPECT_HAS(fault_after([](Design& it) { it.cycles[0].band_ends.clear(); }), "its last band must end");
  EXPECT_HAS(fault_after([](Design& it) { it.constraints.equipment.value().guard_ghz = 1; }),
             "has 6 slots, and its route needs 7");
  EXPECT_HAS(fault_after([](Design& it) { it.constraints.equipment.reset(); }), "needs equipment");
}

TEST(FlexibleGrid, WhatCannotWorkIsRefused) {
  const auto error_with = [](const std::function<void(Options&)>& change,
                             const Network& network = kite(300)) {
    Options options = on_flexible_grid();
    change(options);
    return error_of([&] { std::ignore = solve(network, options); });
  };
  EXPECT_HAS(error_with([](Options& it) { it.constraints.equipment.reset(); }), "needs equipment");
  EXPECT_HAS(error_with([](Options& it) { it.constraints.detour = 1; }), "cannot be used on a flexible grid");
  EXPECT_HAS(error_with([](Options& it) { it.constraints.equipment.value().line.ghz = 150; }, kite(900)),
             "take 16 slots on a long path, and a fibre has 12");
  EXPECT_HAS(error_with([](Options& /*it*/) {}, sketch("AB BC CA", "AB:1")), "has no length");
  const Design fixed = solve(kite(300));
  EXPECT_HAS(error_with([&](Options& it) { it.keep = &fixed; }), "the kept design is on a fixed grid");
}

}  // namespace
}  // namespace pcycle::test
