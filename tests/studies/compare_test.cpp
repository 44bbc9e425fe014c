#include <gtest/gtest.h>

#include <map>

#include "base/containers.hpp"
#include "brute_force.hpp"
#include "brute_walks.hpp"
#include "network/disjoint_paths.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

std::map<std::string, SchemeResult> by_name(const Comparison& comparison) {
  std::map<std::string, SchemeResult> results;
  for (const SchemeResult& result : comparison.schemes) results[result.scheme] = result;
  return results;
}

Comparison compared(const Network& network, const std::vector<std::string>& schemes = {}) {
  return compare_schemes(network, schemes, {.cost = Cost::file, .gap = 0, .time_limit = 600});
}

/// A few units on five nodes, with no bridge or cut node.
Network small_block(int seed, int links) {
  for (Random random(seed);;) {
    Network network = random_network(random, 4 + seed % 2, links, 2, 2);
    const BlockMap map(network);
    std::size_t same = 0;
    while (same < network.links().size() && map.block_of(link_at(same)) == map.block_of(link_at(0))) ++same;
    if (same == network.links().size()) return network;
  }
}

bool are_disjoint(const Demand& a, const Demand& b) {
  const auto inside_a = [&](NodeId node) {
    return std::count(a.route.begin() + 1, a.route.end() - 1, node) > 0;
  };
  return a.route_links != b.route_links && std::none_of(b.route.begin(), b.route.end(), inside_a);
}

Demand reversed(Demand demand) {
  std::swap(demand.source, demand.target);
  std::reverse(demand.route.begin(), demand.route.end());
  std::reverse(demand.route_links.begin(), demand.route_links.end());
  return demand;
}

/// The failures that need a backup, each with a link of it.
using Loads = std::vector<std::pair<std::variant<LinkId, NodeId>, LinkId>>;

/// All backups from a place in the route on, whose first segment ends after `beyond`. Of two segments that
/// overlap, the later takes the failures that they have in common.
std::vector<Loads> backups_of(const Network& network, const Demand& unit, bool segmented, int from = 0,
                              int beyond = 0) {
  const int hops = size_of(unit.route_links);
  std::vector<Loads> all;
  for (int to = segmented ? beyond + 1 : hops; to <= hops; ++to) {
    const Demand segment{unit.route[from],
                         unit.route[to],
                         1,
                         {unit.route.begin() + from, unit.route.begin() + to + 1},
                         {unit.route_links.begin() + from, unit.route_links.begin() + to}};
    for (const Demand& backup : all_routes(network, segment.source, segment.target)) {
      if (!are_disjoint(segment, backup)) continue;
      for (int next = to == hops ? hops : from + 1; next < to || next == hops; ++next) {
        for (Loads loads : to == hops ? std::vector<Loads>(1) : backups_of(network, unit, true, next, to)) {
          for (const LinkId link : backup.route_links) {
            for (int i = from; i < next; ++i) {
              loads.emplace_back(unit.route_links[i], link);
              if (i + 1 < hops) loads.emplace_back(unit.route[i + 1], link);
            }
          }
          all.push_back(loads);
        }
      }
    }
  }
  return all;
}

/// Tries every backup for every unit.
double least_shared_spare(const Network& network, const std::vector<Demand>& demands,
                          bool segmented = false) {
  std::vector<std::vector<Loads>> units;
  for (const Demand& demand : demands) {
    auto backups = backups_of(network, demand, segmented);
    for (const Loads& backwards :
         segmented ? backups_of(network, reversed(demand), true) : std::vector<Loads>()) {
      if (std::none_of(backups.begin(), backups.end(), [&](const Loads& known) {
            return std::is_permutation(known.begin(), known.end(), backwards.begin(), backwards.end());
          }))
        backups.push_back(backwards);
    }
    if (!backups.empty()) units.insert(units.end(), demand.units, backups);
  }
  std::map<Loads::value_type, Units> loads;
  double best = std::numeric_limits<double>::infinity();
  const std::function<void(std::size_t)> choose = [&](std::size_t next) {
    std::vector<Units> spare(network.links().size());
    for (const auto& [key, load] : loads) spare[index(key.second)] = std::max(spare[index(key.second)], load);
    if (cost_of_units(network, spare) >= best) return;
    if (next == units.size()) {
      best = cost_of_units(network, spare);
      return;
    }
    for (const Loads& backup : units[next]) {
      for (const auto& load : backup) ++loads[load];
      choose(next + 1);
      for (const auto& load : backup) --loads[load];
    }
  };
  choose(0);
  return best;
}

TEST(Compare, SharedAndDedicatedSchemesMatchBruteForce) {
  for (int seed = 0; seed < 50; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Comparison comparison =
        compared(random_network(random, 5 + seed % 2, 8, 3, 2, seed % 7 == 0 ? 0 : 1),
                 {"1+1", "shared-link", "shared-path"});
    const Network& network = comparison.network;
    const std::vector<double> costs = link_costs(network);
    std::vector<Demand> hops;
    double dedicated = 0;
    for (const Demand& demand : network.demands()) {
      for (const LinkId id : demand.route_links) {
        const Link& link = network.link(id);
        hops.push_back({link.source, link.target, demand.units, {link.source, link.target}, {id}});
      }
      std::optional<double> pair;
      const auto routes = all_routes(network, demand.source, demand.target);
      for (const Demand& a : routes) {
        for (const Demand& b : routes) {
          if (are_disjoint(a, b))
            pair = std::min(pair.value_or(1e9),
                            sum_along(a.route_links, costs) + sum_along(b.route_links, costs));
        }
      }
      dedicated += static_cast<double>(demand.units) * pair.value_or(sum_along(demand.route_links, costs));
    }
    auto results = by_name(comparison);
    EXPECT_EQ(results["1+1"].summary.working_cost + results["1+1"].summary.spare_cost, dedicated);
    for (const auto& [name, units] :
         {std::pair("shared-link", hops), std::pair("shared-path", network.demands())}) {
      const double best = least_shared_spare(network, units);
      EXPECT_EQ(results[name].summary.spare_cost, best) << name;
      EXPECT_LE(results[name].summary.lower_bound, best) << name;
    }
  }
}

TEST(Compare, WalksAndSharedSegmentsMatchBruteForce) {
  for (int seed = 0; seed < (sanitized ? 2 : 16); ++seed) {
    SCOPED_TRACE(seed);
    const Comparison comparison =
        compared(small_block(seed, 5 + seed % 2), {"non-simple", "node-encircling", "shared-segment"});
    const Network& network = comparison.network;
    auto results = by_name(comparison);
    for (const auto& [name, best] :
         {std::pair("non-simple", brute_force_with_walks(network, false)),
          {"node-encircling", brute_force_with_walks(network, true)},
          {"shared-segment", least_shared_spare(network, network.demands(), true)}}) {
      EXPECT_EQ(results[name].summary.spare_cost, best) << name;
      EXPECT_LE(results[name].summary.lower_bound, best) << name;
    }
  }
}

TEST(Compare, TheBoundOnEncirclingWalksIsNearTheirCost) {
  for (int seed = 0; seed < (sanitized ? 1 : 10); ++seed) {
    Random random(seed);
    const Network network = random_network(random, 7, 11, 15, 100, seed % 3 == 0 ? 0 : 1);
    const Summary summary =
        compare_schemes(network, {"node-encircling"}, {.cost = Cost::file, .gap = 0.1, .time_limit = 600})
            .schemes.at(0)
            .summary;
    EXPECT_EQ(summary.stopped, Stop::gap) << seed;
  }
}

TEST(Compare, TheSchemesAreOrderedInCostEvenWithoutTime) {
  for (int seed = 0; seed < (sanitized ? 4 : 20); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network = random_network(random, 8, 13, 15, 9);
    auto results = by_name(compare(network, {.cost = Cost::file, .time_limit = seed % 2 * 0.2}));
    ASSERT_EQ(results.size(), 12);
    for (const auto& [cheaper, dearer] : {std::pair("node", "node-single"),
                                          {"shared-link", "link"},
                                          {"link", "ring"},
                                          {"link", "node"},
                                          {"segment", "node"},
                                          {"segment", "path"},
                                          {"non-simple", "node"},
                                          {"non-simple", "node-encircling"},
                                          {"shared-segment", "shared-path"}}) {
      if (!results[dearer].like_for_like) continue;
      EXPECT_LE(results[cheaper].summary.spare_cost, results[dearer].summary.spare_cost) << cheaper;
    }
    EXPECT_FALSE(results["link"].survives_nodes);
    EXPECT_FALSE(results["shared-link"].survives_nodes);
    // Alone, a scheme inherits nothing.
    const auto alone = [&](const char* name) {
      return compared(network, {name}).schemes.at(0).summary.spare_cost;
    };
    for (const auto& [cheaper, dearer] :
         {std::pair("shared-link", "link"), {"link", "ring"}, {"link", "node"}})
      EXPECT_LE(alone(cheaper), alone(dearer)) << cheaper;
  }
}

TEST(Compare, WalksAndSharedSegmentsWorkedOutOnPaper) {
  // There and back along ADCB gives two units for six hops.
  auto results = by_name(compared(sketch("AB BC CD DA", "AB:2")));
  EXPECT_EQ(results["node"].summary.spare_cost, 8);
  EXPECT_EQ(results["non-simple"].summary.spare_cost, 6);
  // The ring passes B, so ADCDA must encircle it.
  results = by_name(compared(sketch("AB BC CD DA", "ABC:1")));
  EXPECT_EQ(results["node"].summary.spare_cost, 4);
  EXPECT_EQ(results["node-encircling"].summary.spare_cost, 8);
  // No path avoids the whole route, but AC stands in for ABC, and BD for BCD.
  results = by_name(compared(sketch("AB BC CD AC BD", "ABCD:1")));
  EXPECT_EQ(results["node"].summary.spare_cost, 4);
  EXPECT_EQ(results["shared-segment"].summary.spare_cost, 2);
  EXPECT_TRUE(results["shared-segment"].like_for_like);
  EXPECT_FALSE(results["shared-path"].like_for_like);
}

TEST(Compare, SharedSegmentsCostTheSameFromEitherEnd) {
  if (sanitized) GTEST_SKIP();
  const Network there =
      compare_schemes(read_network(PCYCLE_ROOT "/examples/germany.json").network, {"1+1"}).network;
  std::vector<Demand> back;
  for (const Demand& demand : there.demands()) back.push_back(reversed(demand));
  const auto summary = [](const Network& network) {
    return compare_schemes(network, {"shared-segment"}, {.gap = 0.001, .time_limit = 600})
        .schemes.at(0)
        .summary;
  };
  const Summary a = summary(there);
  const Summary b = summary({"", there.nodes(), there.links(), back});
  EXPECT_NEAR(a.lower_bound, b.lower_bound, 2);
  EXPECT_LE(std::max(a.lower_bound, b.lower_bound), std::min(a.spare_cost, b.spare_cost));
}

TEST(Compare, WalksAndSharedSegmentsProtectEachBlockOfARoute) {
  // Each triangle has a unit on one link: a cycle of 3, or a backup of 2.
  auto results = by_name(compared(sketch("AB BC CA CD DE EC EF", "ACEF:1")));
  for (const auto& [name, cost] :
       {std::pair("non-simple", 6), {"node-encircling", 6}, {"shared-segment", 4}}) {
    EXPECT_EQ(results[name].summary.spare_cost, cost) << name;
    EXPECT_EQ(results[name].unprotected, results["node"].unprotected) << name;
  }
  EXPECT_EQ(results["node"].unprotected.size(), 3);
}

TEST(Compare, ChosenSchemesComeInTheUsualOrderAndAnUnknownOneIsRefused) {
  const Network network = sketch("AB BC CA CD", "AB:1 CD:1");
  const Comparison comparison = compared(network, {"non-simple", "link", "link"});
  ASSERT_EQ(comparison.schemes.size(), 2);
  EXPECT_EQ(comparison.schemes[0].scheme, "link");
  EXPECT_HAS(comparison.schemes[1].unprotected.at(0), "bridge");
  EXPECT_HAS(error_of([&] { compared(network, {"rings"}); }), "found 'rings'");
}

TEST(Compare, ASquareWithAChordWorkedOutOnPaper) {
  // Two units on the chord: one copy of the square, or two of a triangle, or a unit round either side.
  auto results =
      by_name(compared(sketch("AB BC CD DA AC", "AC:2"), {"link", "ring", "shared-link", "shared-path"}));
  EXPECT_EQ(results["link"].summary.spare_cost, 4);
  EXPECT_EQ(results["ring"].summary.spare_cost, 6);
  EXPECT_EQ(results["shared-link"].summary.spare_cost, 4);
  EXPECT_EQ(results["link"].switching_nodes, 2);
  EXPECT_EQ(results["shared-path"].switching_nodes, 3);
  EXPECT_TRUE(results["shared-path"].like_for_like);
}

TEST(Compare, ADemandWithNoDisjointPathIsNamedAndTheSchemeIsMarked) {
  // The route ABCD blocks every other path, though ABFD and AECD are disjoint.
  auto trap = by_name(compared(sketch("AB BC CD AE EC BF FD", "ABCD:1"), {"shared-path", "1+1"}));
  EXPECT_EQ(trap["shared-path"].unprotected,
            std::vector<std::string>{"1 unit from 'A' to 'D': every other path meets its working route"});
  EXPECT_FALSE(trap["shared-path"].like_for_like);
  EXPECT_TRUE(trap["1+1"].like_for_like);
  auto bowtie = by_name(compared(sketch("AB BC CA CD DE EC", "ACD:1"), {"shared-path", "1+1"}));
  EXPECT_HAS(bowtie["1+1"].unprotected.at(0), "every path passes 'C'");
  EXPECT_FALSE(bowtie["1+1"].like_for_like);
  auto spur = by_name(compared(sketch("AB BC CA CD", "CD:1"), {"shared-path", "1+1"}));
  EXPECT_HAS(spur["1+1"].unprotected.at(0), "every path takes link 'L4'");
  EXPECT_TRUE(spur["1+1"].like_for_like);
}

TEST(Compare, AnInterruptLeavesOutTheSchemesThatHaveNotBegun) {
  const std::atomic<bool> interrupt{true};
  const Comparison comparison = compare(grid(3, 3), {.interrupt = &interrupt});
  EXPECT_TRUE(comparison.schemes.empty());
  EXPECT_HAS(to_html(comparison), "</table>");
}

TEST(Compare, WithManyDemandsAndNoTimeOnlyTheSchemesThatAreSlowToStartAreLeftOut) {
  const Comparison comparison = compare(grid(7, 7), {.time_limit = 0});
  EXPECT_EQ(comparison.schemes.size(), 7);
  EXPECT_HAS(to_html(comparison), "?: unsettled.");
  EXPECT_EQ(comparison.left_out,
            (std::vector<std::string>{"shared-segment", "node-encircling", "non-simple", "path", "segment"}));
}

}  // namespace
}  // namespace pcycle::test
