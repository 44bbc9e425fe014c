// Damaged designs.

#include <gtest/gtest.h>

#include "support.hpp"

namespace pcycle::test {
namespace {

/// One copy of the ring V A B C D, which gives A-B and C-D when V fails, and a bridge to E.
class Verify : public testing::Test {
 protected:
  Verify() {
    design.network = optimum(sketch("VA AB BC CD DV VB VC DE", "AVB:1 CVD:1 DE:3"), Protection::link).network;
    design.cycles = {{{v, a, b, c, d},
                      {LinkId(0), LinkId(1), LinkId(2), LinkId(3), LinkId(4)},
                      1,
                      {{v, 1, {{a, b}, {c, d}}}}}};
    design.unprotected = {{LinkId(7), 3, "bridge"}};
    design.summary = {7, 5, 5.0 / 7, 5, 0};
  }

  [[nodiscard]] std::string faults() const {
    std::string all;
    for (const std::string& fault : verify(design)) all += fault + "\n";
    return all;
  }
  Cycle& cycle() { return design.cycles[0]; }
  std::vector<Bypass>& bypasses() { return cycle().node_failures[0].bypasses; }

  static constexpr NodeId v{0}, a{1}, b{2}, c{3}, d{4}, e{5};
  Design design;
};

TEST_F(Verify, AcceptsTheSoundDesign) { EXPECT_EQ(faults(), ""); }

TEST_F(Verify, NamesEachShortfall) {
  design.cycles.clear();
  EXPECT_HAS(faults(), "when link 'L1' fails, between 'V' and 'A': 0 of 1 units restored, 1 short");
  EXPECT_HAS(faults(), "when link 'L7' fails");
  EXPECT_HAS(faults(), "when node 'V' fails, between 'A' and 'B'");
  EXPECT_HAS(faults(), "when node 'V' fails, between 'C' and 'D'");
}

TEST_F(Verify, RejectsAMissingBypass) {
  bypasses().pop_back();
  EXPECT_EQ(faults(), "when node 'V' fails, between 'C' and 'D': 0 of 1 units restored, 1 short\n");
}

TEST_F(Verify, RejectsABypassThroughFromOrToTheFailedNode) {
  for (const Bypass bypass : {Bypass{b, a}, {v, a}, {d, v}}) {
    bypasses() = {bypass};
    EXPECT_HAS(faults(), "runs into the failed node");
  }
}

TEST_F(Verify, RejectsBypassesThatOverlapOrLeaveTheCycle) {
  bypasses().push_back({a, c});
  EXPECT_HAS(faults(), "share a channel");
  bypasses() = {{d, e}};
  EXPECT_HAS(faults(), "is not an arc of the cycle");
}

TEST_F(Verify, RejectsACopyUsedTwice) {
  cycle().node_failures = {{v, 1, {{a, b}}}, {v, 1, {{c, d}}}};
  EXPECT_HAS(faults(), "more than its 1 copies are used");
}

TEST_F(Verify, HoldsTheDesignToItsRule) {
  design.protect = Protection::node_single;
  EXPECT_HAS(faults(), "serves a second segment");
}

TEST_F(Verify, RejectsWhatIsNotASimpleCycle) {
  const Cycle sound = cycle();
  const auto faults_after = [&](const std::function<void(Cycle&)>& damage) {
    damage(cycle() = sound);
    return faults();
  };
  EXPECT_HAS(faults_after([](Cycle& it) { it.copies = 0; }), "it has 0 copies");
  EXPECT_HAS(faults_after([](Cycle& it) { it.links.pop_back(); }), "do not make a cycle");
  EXPECT_HAS(faults_after([](Cycle& it) { it.links[1] = LinkId(5); }), "link 'L6' does not join 'A' and 'B'");
  EXPECT_HAS(faults_after([](Cycle& it) { it.links[1] = LinkId(99); }), "does not exist");
  EXPECT_HAS(faults_after([](Cycle& it) { it.nodes[3] = a; }), "passes a node twice");
  EXPECT_HAS(faults_after([](Cycle& it) { it = {{v, a}, {LinkId(0), LinkId(0)}, 1}; }), "uses a link twice");
}

TEST_F(Verify, RejectsTrafficGivenUpWithoutCause) {
  bypasses().pop_back();
  design.unprotected.push_back({Segment{v, d, c}, 1, "cut node"});
  EXPECT_HAS(faults(), "but a path remains for them");
}

TEST_F(Verify, RejectsAWrongCountOfUnprotectedUnits) {
  design.unprotected[0].units = 2;
  EXPECT_HAS(faults(), "1 short");
  design.unprotected[0].units = 4;
  EXPECT_HAS(faults(), "4 units are listed as unprotected, but 3 are lost");
}

TEST_F(Verify, RejectsAFalseSummary) {
  design.summary = {8, 4, 0.9, 6, 0.2};
  for (const char* figure :
       {"working_cost is", "spare_cost is", "redundancy is", "gap is", "lower_bound 6 is above"}) {
    EXPECT_HAS(faults(), figure);
  }
}

TEST(VerifyAnOptimum, NoCopyCanBeTakenAway) {
  for (int seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const Design best = optimum(random_network(random, 7, 12, 8, 3), Protection::link);
    for (std::size_t i = 0; i < best.cycles.size(); ++i) {
      Design damaged = best;
      if (--damaged.cycles[i].copies == 0)
        damaged.cycles.erase(damaged.cycles.begin() + static_cast<std::ptrdiff_t>(i));
      EXPECT_HAS(verify(damaged).at(0), "short");
    }
  }
}

}  // namespace
}  // namespace pcycle::test
