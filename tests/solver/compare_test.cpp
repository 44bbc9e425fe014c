#include <gtest/gtest.h>

#include <map>

#include "brute_force.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "support.hpp"
#include "verify/backups.hpp"

namespace pcycle::test {
namespace {

std::map<std::string, SchemeResult> by_name(const Comparison& comparison) {
  std::map<std::string, SchemeResult> results;
  for (const SchemeResult& result : comparison.schemes) results[result.scheme] = result;
  return results;
}

Comparison all_optima(const Network& network) {
  return compare(network, {.cost = Cost::file, .gap = 0, .time_limit = 600});
}

bool are_disjoint(const Demand& a, const Demand& b) {
  const auto inside_a = [&](NodeId node) {
    return std::count(a.route.begin() + 1, a.route.end() - 1, node) > 0;
  };
  return a.route_links != b.route_links && std::none_of(b.route.begin(), b.route.end(), inside_a);
}

/// Tries every backup for every unit.
double least_shared_spare(const Network& network, const std::vector<Demand>& units) {
  std::map<std::pair<std::variant<LinkId, NodeId>, LinkId>, Units> loads;
  double best = std::numeric_limits<double>::infinity();
  const std::function<void(std::size_t)> choose = [&](std::size_t next) {
    std::vector<Units> spare(network.links().size());
    for (const auto& [key, load] : loads) spare[index(key.second)] = std::max(spare[index(key.second)], load);
    if (cost_of_units(network, spare) >= best) return;
    if (next == units.size()) {
      best = cost_of_units(network, spare);
      return;
    }
    const Demand& unit = units[next];
    auto backups = all_routes(network, unit.source, unit.target);
    std::erase_if(backups, [&](const Demand& backup) { return !are_disjoint(unit, backup); });
    if (backups.empty()) choose(next + 1);
    for (const Demand& backup : backups) {
      for (const int change : {1, -1}) {
        for (const LinkId link : backup.route_links) {
          for (const LinkId failed : unit.route_links) loads[{failed, link}] += change;
          for (std::size_t i = 1; i + 1 < unit.route.size(); ++i) loads[{unit.route[i], link}] += change;
        }
        if (change > 0) choose(next + 1);
      }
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
        all_optima(random_network(random, 5 + seed % 2, 8, 3, 2, seed % 7 == 0 ? 0 : 1));
    const Network& network = comparison.network;
    const std::vector<double> costs = link_costs(network);
    std::vector<Demand> paths;
    std::vector<Demand> hops;
    double dedicated = 0;
    for (const Demand& demand : network.demands()) {
      paths.insert(paths.end(), demand.units, demand);
      for (const LinkId id : demand.route_links) {
        const Link& link = network.link(id);
        hops.insert(hops.end(), demand.units,
                    {link.source, link.target, 1, {link.source, link.target}, {id}});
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
    for (const auto& [name, units] : {std::pair("shared-link", hops), std::pair("shared-path", paths)}) {
      const double best = least_shared_spare(network, units);
      EXPECT_EQ(results[name].summary.spare_cost, best) << name;
      EXPECT_LE(results[name].summary.lower_bound, best) << name;
    }
  }
}

TEST(Compare, TheSchemesAreOrderedInCost) {
  for (int seed = 0; seed < 20; ++seed) {
    Random random(seed);
    auto results = by_name(all_optima(random_network(random, 8, 13, 15, 9)));
    for (const auto& [cheaper, dearer] :
         {std::pair("shared-link", "link"), {"link", "ring"}, {"link", "node"}, {"node", "node-single"}}) {
      EXPECT_LE(results[cheaper].summary.spare_cost, results[dearer].summary.spare_cost)
          << cheaper << ", seed " << seed;
    }
  }
}

TEST(Compare, ASquareWithAChordWorkedOutOnPaper) {
  // Two units on the chord: one copy of the square, or two of a triangle, or a unit round either side.
  auto results = by_name(all_optima(sketch("AB BC CD DA AC", "AC:2")));
  EXPECT_EQ(results["link"].summary.spare_cost, 4);
  EXPECT_EQ(results["ring"].summary.spare_cost, 6);
  EXPECT_EQ(results["shared-link"].summary.spare_cost, 4);
  EXPECT_EQ(results["link"].switching_nodes, 2);
  EXPECT_EQ(results["shared-path"].switching_nodes, 3);
  EXPECT_TRUE(results["shared-path"].like_for_like);
}

TEST(Compare, ADemandWithNoDisjointPathIsNamedAndTheSchemeIsMarked) {
  // The route ABCD blocks every other path, though ABFD and AECD are disjoint.
  auto trap = by_name(all_optima(sketch("AB BC CD AE EC BF FD", "ABCD:1")));
  EXPECT_EQ(trap["shared-path"].unprotected,
            std::vector<std::string>{"1 unit from 'A' to 'D': every other path meets its working route"});
  EXPECT_FALSE(trap["shared-path"].like_for_like);
  EXPECT_TRUE(trap["1+1"].like_for_like);
  auto bowtie = by_name(all_optima(sketch("AB BC CA CD DE EC", "ACD:1")));
  EXPECT_HAS(bowtie["1+1"].unprotected.at(0), "every path passes 'C'");
  EXPECT_FALSE(bowtie["1+1"].like_for_like);
  auto spur = by_name(all_optima(sketch("AB BC CA CD", "CD:1")));
  EXPECT_HAS(spur["1+1"].unprotected.at(0), "every path takes link 'L4'");
  EXPECT_TRUE(spur["1+1"].like_for_like);
}

TEST(Compare, AnInterruptLeavesOutTheSchemesThatHaveNotBegun) {
  const std::atomic<bool> interrupt{true};
  const Comparison comparison = compare(grid(3, 3), {.interrupt = &interrupt});
  EXPECT_TRUE(comparison.schemes.empty());
  EXPECT_HAS(to_html(comparison), "</table>");
}

TEST(ReplayBackups, FindsBackupsThatAreCutBrokenOrOverloaded) {
  const Network network = sketch("AB BC CD DA AB BC", "ABC:2");
  Demand working = network.demands()[0];
  working.route_links = {LinkId{0}, LinkId{1}};
  const auto fault = [&](const std::vector<LinkId>& backup, Units spare) {
    const auto faults = replay_backups(network, {{{working, {{backup, 2}}}}, std::vector<Units>(6, spare)});
    return faults.empty() ? "" : faults.front();
  };
  EXPECT_EQ(fault({LinkId{3}, LinkId{2}}, 2), "");
  EXPECT_HAS(fault({LinkId{3}, LinkId{2}}, 1), "needs 2 spare units and has 1");
  EXPECT_HAS(fault({LinkId{3}}, 2), "0 of 2 units restored");
  EXPECT_HAS(fault({LinkId{4}, LinkId{5}}, 2), "when node 'B' fails");
}

}  // namespace
}  // namespace pcycle::test
