// Small cases worked out on paper.

#include <gtest/gtest.h>

#include <array>

#include "colgen/integer/program.hpp"
#include "lp/mip.hpp"
#include "model/design_adapter.hpp"
#include "network/routing.hpp"
#include "schemes/pcycle/scheme.hpp"
#include "schemes/pcycle/translation.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

using Costs = std::array<double, 3>;

/// Under link, node and node-single.
Costs optima(const Network& network) {
  return {optimum(network, Protection::link).summary.spare_cost,
          optimum(network, Protection::node).summary.spare_cost,
          optimum(network, Protection::node_single).summary.spare_cost};
}

TEST(Rules, ACopyRestoresOneUnitOfALinkOnIt) {
  EXPECT_EQ(optima(sketch("AB BC CA", "AB:3")), (Costs{9, 9, 9}));
}

TEST(Rules, ACopyRestoresTwoUnitsOfAStraddlingLink) {
  // Two copies of the square cost 8; triangles would take four, for 12.
  EXPECT_EQ(optima(sketch("AB BC CD DA AC", "AC:4")), (Costs{8, 8, 8}));
}

TEST(Rules, TwoParallelLinksFormACycle) { EXPECT_EQ(optima(sketch("AB AB:2", "AB:5")), (Costs{15, 15, 15})); }

TEST(Rules, AThirdParallelLinkStraddlesTheOtherTwo) {
  EXPECT_EQ(optima(sketch("AB AB AB", "AB:6")), (Costs{6, 6, 6}));
}

TEST(Rules, ABypassNeedsBothEndsOfItsSegmentOnOneCycle) {
  // Two triangles protect the links. Going round V takes the dear link between them.
  EXPECT_EQ(optima(sketch("AV VB AC CV BD DV CD:10", "AVB:1")), (Costs{6, 14, 14}));
}

TEST(Rules, OneCopyGivesSeveralBypassesUnderNodeOnly) {
  // The cycle V A B C D gives A-B and C-D at once. Node-single needs the triangles VAB and VCD.
  EXPECT_EQ(optima(sketch("VA AB BC CD DV VB VC", "AVB:1 CVD:1")), (Costs{5, 5, 6}));
}

TEST(Rules, FiveBypassesRoundAFiveLinkRingNeedThreeCopiesOfIt) {
  // Each bypass takes two links, so each link carries two; but a copy has room for two bypasses only.
  // The hub's links have free twins, which protect them, and the rim is the only other cycle on offer.
  Design design{routed(sketch("AB BC CD DE EA VA:0 VB:0 VC:0 VD:0 VE:0 VA:0 VB:0 VC:0 VD:0 VE:0",
                              "AVC:1 BVD:1 CVE:1 DVA:1 EVB:1"),
                       Cost::file)};
  const Problem problem = problem_for(design.network, {.cost = Cost::file});
  CycleScheme scheme(blocks_for(problem).at(0), problem.rule);
  std::vector<ColumnPtr> cycles{scheme.column({0, 1, 2, 3, 4})};
  for (int spoke = 5; spoke < 10; ++spoke) cycles.push_back(scheme.column({spoke, spoke + 5}));
  const IntegerProgram program(scheme, cycles, [&](int choice) {
    return scheme.all_patterns(choice, 99).value_or(std::vector<Pattern>{});
  });
  const Fractional found = program.fractional(lp::solve_mip(program.model(), {}, Deadline()).values);
  write_into(design, {problem.rule,
                      {},
                      problem.failures,
                      structures_of(scheme, problem, scheme.complete(found, Deadline()))});
  design.summary = {.spare_cost = 15, .gap = 1};
  Cycle& rim = design.cycles.at(0);
  EXPECT_EQ(rim.copies, 3);
  EXPECT_TRUE(verify(design).empty());

  rim.copies = 2;
  EXPECT_HAS(verify(design).at(0), "more than its 2 copies are used");
}

TEST(Rules, ABridgeAndACutNodeAreListedAndAllElseIsProtected) {
  const Network network = sketch("AB BC CA CD DE EF FD", "ACDE:4");
  const Design design = optimum(network, Protection::node);
  EXPECT_EQ(design.summary.spare_cost, 24);
  ASSERT_EQ(design.unprotected.size(), 3);
  EXPECT_EQ(std::get<LinkId>(design.unprotected[0].where), LinkId(3));
  EXPECT_EQ(design.unprotected[0].reason, "bridge");
  EXPECT_EQ(std::get<Segment>(design.unprotected[1].where).node, node(network, 'C'));
  EXPECT_EQ(design.unprotected[2].reason, "cut node");
  EXPECT_EQ(design.unprotected[2].units, 4);
  EXPECT_EQ(optimum(network, Protection::link).unprotected.size(), 1);
}

TEST(Rules, ATreeNeedsNoSpareAndHasNoGap) {
  const Summary summary = optimum(sketch("AB BC", "ABC:2"), Protection::node).summary;
  EXPECT_EQ(summary.spare_cost, 0);
  EXPECT_EQ(summary.gap, 0);
  EXPECT_EQ(summary.stopped, Stop::gap);
}

TEST(Rules, ComponentsAreProtectedEachByItself) {
  EXPECT_EQ(optima(sketch("AB BC CA DE DE", "AB:1 DE:2")), (Costs{7, 7, 7}));
}

TEST(Rules, DemandsInTheBillionsAreMet) {
  const Summary summary = solve(sketch("AB BC CD DA AC", "AC:4000000001"), {.gap = 1e-9}).summary;
  EXPECT_NEAR(summary.spare_cost, 8000000003, 8);  // two thousand million squares and a triangle
  EXPECT_LE(summary.lower_bound, 8000000003);
}

}  // namespace
}  // namespace pcycle::test
