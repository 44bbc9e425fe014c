#include <gtest/gtest.h>

#include <algorithm>

#include "brute_force.hpp"
#include "network/ids.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

bool touches(const Demand& route, const RiskGroup& group) {
  return std::ranges::find_first_of(route.route_links, group.links) != route.route_links.end();
}

/// The least cost of two paths that are quick enough and that no failure hits both of; 0 if there are none.
double cheapest_pair(const Network& network, const Demand& demand, const std::vector<RiskGroup>& groups) {
  std::vector<std::pair<Demand, double>> routes;
  for (const Demand& route : all_routes(network, demand.source, demand.target)) {
    double cost = 0;
    double km = 0;
    for (const LinkId link : route.route_links) {
      cost += network.link(link).cost.value();
      km += network.link(link).length_km.value();
    }
    if (km * 0.0049 <= demand.service.max_latency_ms.value()) routes.emplace_back(route, cost);
  }
  double least = 0;
  for (const auto& [a, cost] : routes) {
    for (const auto& [b, more] : routes) {
      const auto inner_end = a.route.end() - 1;
      const bool meet =
          a.route_links == b.route_links ||
          std::find_first_of(a.route.begin() + 1, inner_end, b.route.begin(), b.route.end()) != inner_end;
      const auto hits_both = [&, &a = a, &b = b](const RiskGroup& group) {
        return touches(a, group) && touches(b, group);
      };
      if (!meet && std::ranges::none_of(groups, hits_both) && (least == 0 || cost + more < least))
        least = cost + more;
    }
  }
  return least;
}

TEST(ConstrainedComparison, DedicatedPathsAreTheCheapestPairThatMeetsTheLimits) {
  int protectable = 0;
  for (int seed = 0; seed < (sanitized ? 10 : 150); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network bare = with_links(random_network(random, 6, 12, 1, 1),
                                    [](Link& link) { link.length_km = 100 * link.cost.value(); });
    Demand demand{bare.demands()[0].source, bare.demands()[0].target, 1};
    demand.service.max_latency_ms = 3 + seed % 4;
    const std::vector<RiskGroup> groups = random_groups(bare, random, 2);
    const double least = cheapest_pair(bare, demand, groups);
    if (least == 0) continue;
    ++protectable;
    const Options options{.cost = Cost::file, .gap = 0, .constraints = {.srlg = groups}};
    const SchemeResult row =
        compare_schemes({"", bare.nodes(), bare.links(), {demand}}, {"1+1"}, options).schemes.at(0);
    EXPECT_EQ(row.summary.working_cost + row.summary.spare_cost, least);
    EXPECT_LE(row.worst_latency_ms, demand.service.max_latency_ms);
  }
  EXPECT_GT(protectable, sanitized ? 0 : 50);
}

TEST(ConstrainedComparison, ALimitOnCyclesLeavesTheSchemesWithoutCyclesAlone) {
  const std::vector<std::string> schemes{"node", "non-simple", "shared-path", "1+1"};
  const Network network = grid(2, 3);
  const Comparison limited = compare_schemes(network, schemes, {.gap = 0, .constraints = {.max_hops = 4}});
  const Comparison free = compare_schemes(network, {"node", "shared-path", "1+1"}, {.gap = 0});
  EXPECT_EQ(limited.left_out, std::vector<std::string>{"non-simple"});
  ASSERT_EQ(limited.schemes.size(), 3U);
  EXPECT_GT(limited.schemes[0].exposed_units, free.schemes[0].exposed_units);
  for (const std::size_t i : {1, 2})
    EXPECT_EQ(limited.schemes[i].summary.spare_cost, free.schemes[i].summary.spare_cost);
}

TEST(ConstrainedComparison, ABackupAvoidsTheGroupsOfItsRoute) {
  // The way round by C shares a duct with the route, so the backup goes by D and E.
  const Network network = sketch("AB AC CB AD DE EB", "AB:2");
  const Options options{.gap = 0, .constraints = {.srlg = {{"duct", {link_at(0), link_at(1)}}}}};
  for (const SchemeResult& row : compare_schemes(network, {"shared-path", "1+1"}, options).schemes)
    EXPECT_EQ(row.summary.spare_cost, 2 * 3) << row.scheme;
}

}  // namespace
}  // namespace pcycle::test
