#include <gtest/gtest.h>

#include <set>

#include "io/stored/plan_file.hpp"
#include "network/demands.hpp"
#include "network/grid.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

/// A ring of links of 350 km, with one service of 400 Gbit/s along A, B and C.
Design ring_design(const Plant& plant = {}) {
  const Network network = with_links(sketch("AB BC CD DA", "ABC:1"), [&](Link& link) {
    link.length_km = 350;
    if (link.id == "L1") link.plant = plant;
  });
  std::vector<Demand> demands = network.demands();
  demands[0].service = {"S", 400};
  return solve(with_demands(network, demands),
               {.constraints = {.grid = Grid::flex, .equipment = catalogue()}});
}

Units quantity_of(const Plan& plan, BillItem::Kind kind, const std::string& type = "") {
  Units sum = 0;
  for (const BillItem& item : bill_of(plan))
    sum += item.kind == kind && item.type == type ? item.quantity : 0;
  return sum;
}

TEST(Lightpaths, ACaseWorkedOutOnPaper) {
  // The route of 700 km takes one "far" carrier. When AB fails, the arc from A over D and C to B is 1050 km
  // long, so the design gives it 16 slots. It is regenerated once: at C or D, with "far" carriers on both
  // sides.
  const Plan plan = assign(ring_design());
  ASSERT_EQ(plan.lightpaths[0].stretches.size(), 1);
  EXPECT_EQ(plan.lightpaths[0].stretches[0].carriers, (Carriers{1, 0, 1}));
  EXPECT_EQ(width_of(plan.lightpaths[0].stretches[0].slots), 9);
  ASSERT_EQ(plan.bands.size(), 1);
  EXPECT_EQ(width_of(plan.bands[0].slots), 16);
  EXPECT_EQ(plan.restored.size(), 3);
  // Two at its ends, two at B where it is switched, and two at D, which both links' arcs pass.
  EXPECT_EQ(plan.summary.transponders, 6);
  EXPECT_EQ(plan.summary.transponders_bound, 6);
  EXPECT_EQ(quantity_of(plan, BillItem::Kind::transponder, "far"), 2);
  EXPECT_EQ(quantity_of(plan, BillItem::Kind::amplifier), 4 * 4);
  EXPECT_EQ(plan.summary.fibres, 4);
}

TEST(Lightpaths, TakenSlotsAreAvoidedAndInstalledFibresAreFree) {
  const Plan plan = assign(ring_design({1, {{1, 10}}, {{40, 48}}}));
  for (const SlotRange slots : {plan.lightpaths[0].stretches[0].slots, plan.bands[0].slots}) {
    EXPECT_GT(slots.first, 10);
    EXPECT_LT(slots.last, 40);
  }
  EXPECT_EQ(quantity_of(plan, BillItem::Kind::fibre), 3);
  EXPECT_EQ(assign(ring_design({0, {{1, 30}}, {}})).fibres[0], 2);
  EXPECT_HAS(error_of([] {
               std::ignore = assign(ring_design({0, {}, {{10, 40}}}));
             }),
             "reserved on 'L1' leave no room");
}

TEST(Lightpaths, VerifyFindsEachFault) {
  const Plan plan = assign(ring_design({0, {}, {{48, 48}}}));
  const auto fault_after = [&](const std::function<void(Plan&)>& damage) {
    Plan damaged = parse_plan(plan_text(plan));
    damage(damaged);
    const auto faults = verify_plan(damaged);
    return faults.empty() ? "valid" : faults.front();
  };
  const auto first = [](Plan& it) -> Lightpath::Stretch& { return it.lightpaths[0].stretches[0]; };
  EXPECT_EQ(fault_after([](Plan& /*it*/) {}), "valid");
  EXPECT_HAS(fault_after([&](Plan& it) { first(it).carriers.transponder = 0; }), "which reaches 300 km");
  EXPECT_HAS(fault_after([&](Plan& it) { first(it).carriers = {0, 1, 2}; }), "too few carriers");
  EXPECT_HAS(fault_after([&](Plan& it) { --first(it).slots.last; }), "too few slots");
  EXPECT_HAS(fault_after([&](Plan& it) { first(it).links.pop_back(); }), "does not reach its end");
  EXPECT_HAS(fault_after([&](Plan& it) { first(it).slots.last = 49; }), "off the grid");
  EXPECT_HAS(fault_after([&](Plan& it) { first(it).slots = {1, 47}; }), "but the fibre pairs are only 1");
  EXPECT_HAS(fault_after([&](Plan& it) {
               first(it).slots = {1, 48};
               it.fibres = {2, 2, 1, 1};
             }),
             "slot 48 is used, but reserved");
  EXPECT_HAS(fault_after([](Plan& it) { it.bands.clear(); }), "each of the design's needs one");
  EXPECT_HAS(fault_after([](Plan& it) { it.restored.pop_back(); }), "is missing");
  EXPECT_HAS(fault_after([](Plan& it) { it.restored[0].stretches = it.lightpaths[0].stretches; }),
             "not its own, or are cut");
  EXPECT_HAS(fault_after([](Plan& it) { --it.summary.transponders; }), "transponders is given as");
  EXPECT_HAS(fault_after([](Plan& it) { it.summary.equipment_cost = 1; }), "equipment_cost is given as 1");
}

TEST(Lightpaths, GrowthLeavesDeployedSpectrumWhereItIs) {
  Random random(270);
  for (int round = 0; round < (sanitized ? 5 : 30); ++round) {
    SCOPED_TRACE(round);
    const Network network = with_links(random_lightpaths(random, 7, 11, 16), [&](Link& link) {
      if (random.below(3) == 0) link.plant = {random.between(0, 2), {{3, 9}}, {{45, 48}}};
    });
    Options options{.protect = static_cast<Protection>(round % 5), .cost = Cost::file, .gap = 0.5};
    options.constraints = {.grid = Grid::flex, .equipment = catalogue()};
    if (round % 3 == 0) options.constraints.srlg = random_groups(network, random, 2);
    const std::vector<Demand>& all = network.demands();
    const Plan first = assign(solve(with_demands(network, {all.begin(), all.begin() + 9}), options));
    options.keep = &first.design;
    const Plan grown = parse_plan(plan_text(
        assign(solve(with_demands(network, {all.begin() + 1, all.end()}), options), {.keep = &first})));
    EXPECT_EQ(verify_plan(grown), std::vector<std::string>());
    EXPECT_EQ(grown.summary.kept, 8 + first.bands.size());
    for (std::size_t i = 0; i < 8; ++i)
      EXPECT_EQ(grown.lightpaths[i].stretches.back().slots, first.lightpaths[i + 1].stretches.back().slots);
    std::set<std::tuple<std::size_t, Units, SlotRange>> bands;
    for (const Band& band : grown.bands) bands.emplace(band.cycle, band.first_copy, band.slots);
    for (const Band& band : first.bands)
      EXPECT_TRUE(bands.contains({band.cycle, band.first_copy, band.slots}));
  }
}

TEST(FixedGrid, ASpacingSetsTheWavelengthsAndTheirFrequencies) {
  const Design design = solve(with_links(sketch("AB BC CA", "AB:2"), [](Link& link) {
    link.length_km = 100;
    link.plant.reserved = {{3, 378}};
  }));
  for (const auto& [ghz, count, lowest, highest] :
       {std::tuple(50.0, 96, 191.35, 196.1), {75, 64, 191.375, 196.1}, {100, 48, 191.4, 196.1}}) {
    Plan plan{.wavelengths = count, .spacing_ghz = ghz};
    EXPECT_DOUBLE_EQ(frequency_thz(plan, 1), lowest);
    EXPECT_DOUBLE_EQ(frequency_thz(plan, count), highest);
  }
  const Plan plan = parse_plan(plan_text(assign(design, {.spacing_ghz = 75})));
  EXPECT_EQ(plan.wavelengths, 64);
  for (const Channel& channel : plan.channels) EXPECT_EQ(channel.wavelengths.front(), 64);
  const auto error_with = [&](const AssignOptions& options) {
    return error_of([&] { std::ignore = assign(design, options); });
  };
  EXPECT_HAS(error_with({.spacing_ghz = 25}), "too narrow for channels of 100 Gbit/s");
  EXPECT_HAS(error_with({.spacing_ghz = 50, .channel_gbps = 400}), "which need 75 GHz");
  EXPECT_HAS(error_with({.spacing_ghz = 37.5, .equipment = catalogue()}), "need 50 GHz in this equipment");
  EXPECT_HAS(error_with({.spacing_ghz = 60}), "a multiple of 12.5");
  EXPECT_HAS(error_with({.wavelengths = 80, .spacing_ghz = 75}), "holds 64 wavelengths");
  EXPECT_HAS(error_with({.keep = &plan, .spacing_ghz = 50}), "so this one's must too");
  EXPECT_HAS(error_of([] { std::ignore = assign(ring_design(), {.reach_km = 900}); }),
             "a reach does not apply");
}

}  // namespace
}  // namespace pcycle::test
