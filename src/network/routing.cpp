#include "network/routing.hpp"

#include <algorithm>
#include <limits>
#include <queue>
#include <tuple>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "network/geography.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"

namespace pcycle {
namespace {

double unit_cost(const Network& network, const Link& link, Cost cost) {
  if (cost == Cost::hops) return 1;
  if (cost == Cost::file) {
    if (!link.cost) fail("link {} has no cost; give it one, or cost by hops or km", quote(link.id));
    return *link.cost;
  }
  return required_length_km(network, link);
}

/// For each node, the hop back towards `root` on a cheapest route; nothing where no path leads.
std::vector<std::optional<Hop>> route_tree(const Adjacency& hops, const std::vector<double>& costs,
                                           NodeId root) {
  using Distance = std::pair<double, int>;  // cost, then hops
  std::vector<Distance> distance(hops.size(), {std::numeric_limits<double>::infinity(), 0});
  std::vector<std::optional<Hop>> back(hops.size());
  std::priority_queue<std::pair<Distance, NodeId>, std::vector<std::pair<Distance, NodeId>>, std::greater<>>
      open;
  open.emplace(distance[index(root)] = {0, 0}, root);
  while (!open.empty()) {
    const auto [reached, node] = open.top();
    open.pop();
    if (reached > distance[index(node)]) continue;
    for (const Hop& hop : hops[index(node)]) {
      const Distance further{reached.first + costs[index(hop.link)], reached.second + 1};
      if (further >= distance[index(hop.to)]) continue;
      back[index(hop.to)] = Hop{node, hop.link};
      open.emplace(distance[index(hop.to)] = further, hop.to);
    }
  }
  return back;
}

void follow_tree(const Network& network, const std::vector<std::optional<Hop>>& back, Demand& demand) {
  demand.route = {demand.target};
  while (const auto& hop = back[index(demand.route.back())]) {
    demand.route.push_back(hop->to);
    demand.route_links.push_back(hop->link);
  }
  if (demand.route.back() != demand.source) {
    fail("demand {} to {}: no path joins these nodes; add a link or remove the demand",
         quote(network.node(demand.source).id), quote(network.node(demand.target).id));
  }
  std::reverse(demand.route.begin(), demand.route.end());
  std::reverse(demand.route_links.begin(), demand.route_links.end());
}

void choose_links(const Adjacency& hops, const std::vector<double>& costs, Demand& demand) {
  for (std::size_t i = 0; i + 1 < demand.route.size(); ++i) {
    const auto rank = [&](const Hop& hop) {
      return std::pair(hop.to != demand.route[i + 1], costs[index(hop.link)]);
    };
    const auto& out = hops[index(demand.route[i])];
    demand.route_links.push_back(std::min_element(out.begin(), out.end(), [&](const Hop& a, const Hop& b) {
                                   return rank(a) < rank(b);
                                 })->link);
  }
}

}  // namespace

Network routed(const Network& network, Cost cost) {
  std::vector<Link> links = network.links();
  std::vector<double> costs;
  for (Link& link : links) link.cost = costs.emplace_back(unit_cost(network, link, cost));

  const Adjacency hops = adjacency(network);
  std::vector<Demand> demands = network.demands();
  std::vector<std::vector<Demand*>> unrouted(hops.size());
  for (Demand& demand : demands) {
    if (demand.route.empty()) {
      unrouted[index(demand.source)].push_back(&demand);
    } else if (demand.route_links.empty()) {
      choose_links(hops, costs, demand);
    }
  }
  for (std::size_t source = 0; source < hops.size(); ++source) {
    if (unrouted[source].empty()) continue;
    const auto back = route_tree(hops, costs, node_at(source));
    for (Demand* demand : unrouted[source]) follow_tree(network, back, *demand);
  }
  return {network.name(), network.nodes(), std::move(links), std::move(demands)};
}

Network with_cheapest_routes(const Network& network) {
  std::vector<Demand> demands;
  for (const Demand& demand : network.demands())
    demands.push_back({demand.source, demand.target, demand.units});
  return routed({network.name(), network.nodes(), network.links(), std::move(demands)}, Cost::file);
}

}  // namespace pcycle
