#include "network/disjoint_paths.hpp"

#include <gtest/gtest.h>

#include "network/demands.hpp"
#include "network/loads.hpp"
#include "support.hpp"
#include "verify/faults.hpp"
#include "verify/flow.hpp"

namespace pcycle::test {
namespace {

/// The cost of two units that share no node between their ends, if they can get through.
std::optional<double> cost_of_flow(const Network& network, NodeId from, NodeId to) {
  std::vector<FlowEdge> edges;
  for (std::size_t node = 0; node < network.nodes().size(); ++node)
    edges.push_back({2 * node, 2 * node + 1, node == index(from) ? 2.0 : 1.0});
  for (const Link& link : network.links()) {
    edges.push_back({2 * index(link.source) + 1, 2 * index(link.target), 1, link.cost.value()});
    edges.push_back({2 * index(link.target) + 1, 2 * index(link.source), 1, link.cost.value()});
  }
  const std::vector<double> flows = greatest_flow(edges, 2 * index(from), 2 * index(to));
  double cost = 0;
  for (std::size_t i = 0; i < edges.size(); ++i) cost += flows[i] * edges[i].weight;
  return flows[index(from)] == 2 ? std::optional(cost) : std::nullopt;
}

TEST(DisjointPaths, APairIsDisjointAndCostsWhatTheLightestFlowDoes) {
  int found = 0;
  for (int seed = 0; seed < (sanitized ? 30 : 120); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int nodes = 3 + seed % 30;
    const Network network = random_network(random, nodes, nodes + random.below(nodes), 1, 1, seed % 2);
    const std::vector<double> costs = link_costs(network);
    const NodeId from = node_at(random.below(nodes));
    for (int step = 1; step < nodes; ++step) {
      const NodeId to = node_at((index(from) + step) % nodes);
      const auto pair = DisjointPaths(network, costs).between(from, to);
      const auto least = cost_of_flow(network, from, to);
      ASSERT_EQ(pair.has_value(), least.has_value());
      if (!pair) continue;
      ++found;
      EXPECT_EQ(sum_along(pair->front(), costs) + sum_along(pair->back(), costs), least);
      Structure backup = backup_path(network, from, pair->back(), 1);
      backup.reroutes[0].demand = 0;
      const Network routed = with_demands(network, {on_links(network, {from, to, 1}, pair->front())});
      EXPECT_EQ(replay(routed, {rule_named("1+1"), {}, Failures(network), {backup}}, Workers(1)), Faults());
    }
  }
  EXPECT_GT(found, 100);
}

}  // namespace
}  // namespace pcycle::test
