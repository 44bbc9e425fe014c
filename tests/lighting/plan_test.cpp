#include <gtest/gtest.h>

#include <bit>

#include "io/stored/plan_file.hpp"
#include "io/text/files.hpp"
#include "lighting/bill.hpp"
#include "lighting/line.hpp"
#include "lighting/regenerators.hpp"
#include "network/grid.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

Network hundred_km_a_cost(const Network& network) {
  return with_links(network, [](Link& link) { link.length_km = 100 * link.cost.value_or(1); });
}

/// One unit A-B-C, and the ring of six links that protects it.
Design ring_of_six() {
  return optimum(hundred_km_a_cost(sketch("AB BC CD DE EF FA", "ABC:1")), Protection::node);
}

TEST(Plan, ALineGetsAsFewRegeneratorsAsBruteForceFinds) {
  Random random(1);
  for (int round = 0; round < 300; ++round) {
    const int size = 2 + random.below(7);
    const bool closed = round % 2 == 0;
    std::vector<NodeId> nodes{node_at(0)};
    std::vector<LinkId> links;
    std::vector<double> km;
    std::vector<int> longest;
    for (int i = 0; i < size; ++i) {
      if (i + 1 < size || !closed) nodes.push_back(node_at(i + 1));
      links.push_back(link_at(i));
      km.push_back(1 + random.below(4));
      longest.push_back(random.below(closed ? size : size - i + 1));
    }
    const auto is_enough = [&](unsigned sites) {
      for (int start = 0; start < size; ++start) {
        double run = 0;
        for (int at = start; at < start + longest[start]; ++at) {
          run = km[at % size] + ((sites >> static_cast<unsigned>(at % size) & 1U) != 0 ? 0 : run);
          if (run > 5) return false;
        }
      }
      return true;
    };
    int fewest = size;
    for (unsigned sites = 0; sites < 1U << static_cast<unsigned>(size); ++sites)
      fewest = is_enough(sites) ? std::min(fewest, std::popcount(sites)) : fewest;
    const Line line(nodes, links, km, 5);
    unsigned found = 0;
    for (const int site :
         Sites(line.fewest_sites(line.pieces_in(longest), {}, std::vector<bool>(size + 1)).value()))
      found |= 1U << static_cast<unsigned>(site);
    EXPECT_TRUE(is_enough(found)) << round;
    EXPECT_EQ(std::popcount(found), fewest) << round;
  }
}

TEST(Plan, EveryRuleCanBeLitAndKept) {
  for (int seed = 0; seed < (sanitized ? 10 : 60); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network = hundred_km_a_cost(random_network(random, 7, 11, 8, 5));
    Options options{.protect = static_cast<Protection>(seed % 5), .cost = Cost::file, .gap = 0.2};
    if (seed % 2 == 0) options.constraints.srlg = random_groups(network, random, 2);
    const Design design = solve(network, options);
    const Plan plan = assign(design, {.wavelengths = 8, .reach_km = 400 + 100 * random.below(4)});
    EXPECT_EQ(plan.summary.regenerators, plan.summary.regenerators_bound);
    EXPECT_LE(plan.summary.fibres, plan.summary.fibres_bound + 2);
    for (const auto& [path, use] : transparent_paths(plan, switching_of(plan)))
      EXPECT_LE(100 * sum_along(path.links, link_costs(network)), plan.reach_km);
    EXPECT_EQ(plan_text(parse_plan(plan_text(plan))), plan_text(plan));

    const Plan again = assign(design, {.reach_km = 400, .keep = &plan, .seed = 2});
    EXPECT_EQ(again.summary.kept, std::ssize(plan.channels));
    for (std::size_t i = 0; i < plan.channels.size(); ++i)
      EXPECT_EQ(again.channels[i].wavelengths, plan.channels[i].wavelengths);
  }
}

TEST(Plan, TheBillOfARingIsAsWorkedOutOnPaper) {
  // The arcs B-C-D-E-F-A and C-D-E-F-A-B are 500 km long, and E is within 300 km of all their ends.
  const Plan plan = assign(ring_of_six(), {.wavelengths = 1, .reach_km = 300});
  EXPECT_EQ(plan.summary.fibres, 8);
  EXPECT_EQ(regenerator_sites(plan), (std::map<NodeId, Units>{{node_at(4), 1}}));
  std::string bill;
  for (const NodeBill& node : node_bills(plan, switching_of(plan)))
    bill +=
        fmt::format("{}{}{}{} ", node.transponders, node.regenerators, node.switch_ports, node.fibre_ends);
  EXPECT_EQ(bill, "1013 0024 1013 0002 0102 0002 ");
  EXPECT_EQ(frequency_thz(Plan{.wavelengths = 96}, 36), 193.1);
  EXPECT_EQ(frequency_thz(Plan{.wavelengths = 192}, 192), 196.1);
}

TEST(Plan, ThreeRoutesThatMeetInPairsTakeAFibreMoreThanTheBound) {
  const Plan plan =
      assign(optimum(sketch("AX BX CX", "AXB:1 BXC:1 CXA:1"), Protection::link), {.wavelengths = 2});
  EXPECT_EQ(plan.summary.fibres_bound, 3);
  EXPECT_EQ(plan.summary.fibres, 4);
}

TEST(Plan, WhatCannotBeLitIsRefused) {
  const auto error_with = [](const Design& design, const AssignOptions& options) {
    return error_of([&] { std::ignore = assign(design, options); });
  };
  EXPECT_HAS(error_with(ring_of_six(), {.reach_km = 99}),
             "is 100 km long, and the reach is 99 km; raise the reach");
  EXPECT_HAS(error_with(optimum(sketch("AB BC CA", "AB:1"), Protection::link), {.reach_km = 99}),
             "has no length");
  EXPECT_HAS(error_with(ring_of_six(), {.wavelengths = 0}), "from 1 to 384");
  const Plan kept = assign(ring_of_six());
  EXPECT_HAS(error_with(ring_of_six(), {.wavelengths = 80, .keep = &kept}), "have 96 wavelengths");
}

TEST(Plan, VerifyRejectsEachKindOfDamage) {
  const Plan sound = assign(ring_of_six(), {.wavelengths = 2, .reach_km = 300});
  const auto after = [&](const std::function<void(Plan&, Channel&, Channel&)>& damage) {
    Plan plan = sound;
    damage(plan, plan.channels.at(0), plan.channels.at(1));
    return verify_plan(plan).at(0);
  };
  EXPECT_HAS(after([](Plan& plan, auto&, auto&) { plan.channels.pop_back(); }), "has no channel");
  EXPECT_HAS(after([](Plan& plan, const Channel& unit, auto&) { plan.channels.push_back(unit); }),
             "1 unit, but 2 channels");
  EXPECT_HAS(after([](auto&, Channel& unit, auto&) { unit.wavelengths = {1, 2}; }), "changes at 'B'");
  EXPECT_HAS(after([](auto&, Channel& unit, auto&) { unit.wavelengths = {3, 3}; }), "no wavelength 3");
  EXPECT_HAS(
      after([](auto&, Channel& unit, Channel& copy) { unit.wavelengths.assign(2, copy.wavelengths[0]); }),
      "2 times");
  EXPECT_HAS(after([](auto&, Channel& unit, auto&) { unit.regenerators = {node_at(4)}; }), "not on its way");
  EXPECT_HAS(after([](auto&, auto&, Channel& copy) { copy.regenerators = {node_at(3)}; }),
             "on arcs within reach, when link");
  EXPECT_HAS(after([](Plan& plan, auto&, auto&) { plan.reach_km = 150; }), "further than the reach");
  EXPECT_HAS(after([](Plan& plan, auto&, auto&) { ++plan.fibres[0]; }), "summary: fibres");
  EXPECT_HAS(after([](Plan& plan, auto&, auto&) { plan.design.cycles.clear(); }), "design: ");
}

TEST(StoredFiles, APlanOfEachVersionOpensWhole) {
  for (const char* const path :
       {PCYCLE_ROOT "/tests/samples/plan-v1.json", PCYCLE_ROOT "/tests/samples/plan-v2.json",
        PCYCLE_ROOT "/tests/samples/plan-v3.json", PCYCLE_ROOT "/tests/samples/plan-v3-opaque.json",
        PCYCLE_ROOT "/tests/samples/plan-v3-priced.json"}) {
    const Plan plan = read_plan(path);
    EXPECT_TRUE(verify_plan(plan).empty());
    EXPECT_GT(plan.summary.regenerators + plan.summary.equipment_cost.value_or(0), 0);
    EXPECT_EQ(plan_text(plan), read_bytes(path));
  }
}

}  // namespace
}  // namespace pcycle::test
