// Damaged restorations of the schemes that only a comparison makes.

#include <gtest/gtest.h>

#include "base/containers.hpp"
#include "model/design_adapter.hpp"
#include "network/cycle_finder.hpp"
#include "network/demands.hpp"
#include "support.hpp"
#include "verify/faults.hpp"
#include "verify/protectability.hpp"

namespace pcycle::test {
namespace {

/// The first, if there is one.
std::string fault_of(const Network& network, std::string_view rule, std::vector<Structure> structures) {
  const Faults faults =
      replay(network, {rule_named(rule), {}, Failures(network), std::move(structures)}, Workers(2));
  return faults.empty() ? "" : faults.front();
}

TEST(Replay, FindsSharedBackupsThatAreCutBrokenOrOverloaded) {
  const Network sketched = sketch("AB BC CD DA AB BC", "ABC:2");
  const Network network =
      with_demands(sketched, {on_links(sketched, sketched.demands()[0], {link_at(0), link_at(1)})});
  const auto fault = [&](const std::vector<int>& links, Units spare) {
    std::vector<Structure> all{backup_path(network, node_at(0), links_at(links), 2)};
    all[0].borrows = true;
    all[0].reroutes[0].demand = 0;
    for (const LinkId link : links_at(links))
      all.push_back({{network.link(link).source, network.link(link).target}, {link}, spare});
    return fault_of(network, "shared-path", all);
  };
  EXPECT_EQ(fault({3, 2}, 2), "");
  EXPECT_HAS(fault({3, 2}, 1), "needs 2 spare units and has 1");
  EXPECT_HAS(fault({3}, 2), "does not join its ends");
  EXPECT_HAS(fault({4, 5}, 2), "runs into the failed node");
  EXPECT_HAS(fault_of(network, "shared-path", {}), "0 of 2 units restored");
}

TEST(Replay, FindsEachKindOfDamageToAWalk) {
  const Design design = optimum(sketch("AB BC CD DA", "ABC:1"), Protection::node);
  const Structure ring{{node_at(0), node_at(1), node_at(2), node_at(3)},
                       links_at(std::vector{0, 1, 2, 3}),
                       1,
                       {{failure_at(0), {}, {1, 3}, 0, 1},
                        {failure_at(1), {}, {2, 3}, 0, 1},
                        {failure_at(5), {}, {2, 2}, 0, 1}}};
  const auto after = [&](const std::function<void(Structure&)>& damage,
                         std::string_view rule = "non-simple") {
    Structure walk = ring;
    damage(walk);
    return fault_of(design.network, rule, {walk});
  };
  EXPECT_EQ(after([](auto&) {}), "");
  EXPECT_HAS(after([](auto&) {}, "node-encircling"), "does not encircle");
  EXPECT_HAS(after([](auto& walk) { walk.reroutes.pop_back(); }),
             "when node 'B' fails, between 'A' and 'C': 0 of 1");
  EXPECT_HAS(after([](auto& walk) { walk.reroutes[0].arc.start = 0; }), "along a failed link");
  EXPECT_HAS(after([](auto& walk) { walk.reroutes[0].arc.hops = 4; }), "not part of it");
  EXPECT_HAS(after([](auto& walk) { walk.reroutes.push_back(walk.reroutes.back()); }), "share a channel");
  EXPECT_HAS(after([](auto& walk) { walk.reroutes.back().copies = 2; }), "not among its 1");
  EXPECT_HAS(after([](auto& walk) { walk.links[0] = link_at(2); }), "does not join");
  EXPECT_HAS(after([](auto& walk) { walk.borrows = true; }), "only shared backup paths borrow");
  EXPECT_HAS(after([](auto& walk) {
               walk.nodes = {node_at(0), node_at(1), node_at(0), node_at(1)};
               walk.links.assign(4, link_at(0));
             }),
             "more than twice");
}

TEST(Replay, ARingDoesNotRestoreALinkThatItStraddles) {
  const Design design = optimum(sketch("AB BC CD DA AC:9", "AC:2"), Protection::link);
  const std::vector<Structure> cycles = restoration_of(design).structures;
  EXPECT_EQ(fault_of(design.network, "link", cycles), "");
  EXPECT_HAS(fault_of(design.network, "ring", cycles), "only its own links");
}

TEST(Protectability, AgreesWithTheSolversFinderUnderAnyLimits) {
  std::array<int, 2> answers{};
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network = with_links(random_network(random, 8, 13, 1, 1),
                                       [&](Link& link) { link.length_km = random.below(9); });
    Constraints limits;
    if (seed % 3 != 0) limits.max_hops = 3 + random.below(4);
    if (seed % 3 != 1) limits.max_km = 8 + random.below(16);
    const Protectability judge(network, limits);
    const CycleFinder finder(network, limits);
    for (int trial = 0; trial < 20; ++trial) {
      const NodePair ends{node_at(random.below(4)), node_at(4 + random.below(4))};
      Failure failure{{link_at(random.below(13)), link_at(random.below(13)), link_at(random.below(13))}};
      sort_unique(failure.links);
      const bool can = judge.can_serve(failure, ends);
      EXPECT_EQ(can, !finder.cycle_around(ends, failure.links).empty());
      ++answers.at(can ? 1 : 0);
    }
  }
  EXPECT_GT(std::min(answers[0], answers[1]), 200);
}

}  // namespace
}  // namespace pcycle::test
