#include "network/routing.hpp"

#include <algorithm>

#include "base/fail.hpp"
#include "base/shortest_paths.hpp"
#include "base/text.hpp"
#include "network/demands.hpp"
#include "network/geography.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"
#include "network/islands.hpp"
#include "network/loads.hpp"
#include "network/services.hpp"

namespace pcycle {
namespace {

double unit_cost(const Network& network, const Link& link, Cost cost) {
  if (cost == Cost::hops) return 1;
  if (cost == Cost::file || cost == Cost::equipment) {
    if (!link.cost) fail("link {} has no cost; give it one, or cost by hops or km", quote(link.id));
    return *link.cost;
  }
  return required_length_km(network, link);
}

/// A safer route is shorter than a cheaper one. Of equally cheap routes, the one with fewer hops is the
/// shorter.
struct RouteLength {
  double risk = 0;
  double cost = 0;
  int hops = 0;

  RouteLength operator+(RouteLength other) const {
    return {risk + other.risk, cost + other.cost, hops + other.hops};
  }
  auto operator<=>(const RouteLength&) const = default;
};

void take_route(const Network& network, const ShortestPaths<RouteLength>& paths, Demand& demand) {
  if (!paths.reach(index(demand.target))) {
    fail("demand {} to {}: no path joins these nodes; add a link or remove the demand",
         quote(network.node(demand.source).id), quote(network.node(demand.target).id));
  }
  demand = on_links(network, demand, links_at(paths.steps_to(index(demand.target))));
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

ShortestPaths<RouteLength> paths_from(NodeId source, const Adjacency& hops, const std::vector<double>& costs,
                                      const std::vector<double>& risks) {
  return {hops.size(), index(source), [&](std::size_t at, const auto& step) {
            for (const auto [to, link] : hops[at])
              step(index(to), RouteLength{risks[index(link)], costs[index(link)], 1}, index(link));
          }};
}

}  // namespace

Network routed(const Network& network, Cost cost, const std::vector<MultipleFailure>& failures) {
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
  const Islands islands(network, failures);
  const std::vector<Length> lengths = link_lengths(network);
  const auto is_slow = [&](const Demand& demand) {
    return sum_along(demand.route_links, lengths) > longest_allowed(demand);
  };
  for (std::size_t source = 0; source < hops.size(); ++source) {
    if (unrouted[source].empty()) continue;
    const auto cheapest = paths_from(node_at(source), hops, costs, std::vector<double>(costs.size()));
    for (Demand* demand : unrouted[source]) {
      take_route(network, cheapest, *demand);
      if (is_slow(*demand))
        take_route(network, paths_from(demand->source, hops, lengths, std::vector<double>(costs.size())),
                   *demand);
      if (islands.stranding(*demand) == 0) continue;
      Demand safer = *demand;
      take_route(network, paths_from(safer.source, hops, costs, islands.risks_for(safer)), safer);
      if (islands.stranding(safer) < islands.stranding(*demand) && !is_slow(safer))
        *demand = std::move(safer);
    }
  }
  return {network.name(), network.nodes(), std::move(links), std::move(demands)};
}

std::size_t count_tied_routes(const Network& given, const Network& chosen) {
  constexpr double order_of_adding = 1e-12;
  const Adjacency hops = adjacency(chosen);
  const std::vector<double> costs = link_costs(chosen);
  std::vector<std::vector<const Demand*>> by_source(hops.size());
  for (std::size_t i = 0; i < given.demands().size(); ++i) {
    if (given.demands()[i].route.empty())
      by_source[index(chosen.demands()[i].source)].push_back(&chosen.demands()[i]);
  }
  std::size_t count = 0;
  for (std::size_t source = 0; source < hops.size(); ++source) {
    if (by_source[source].empty()) continue;
    const auto paths = paths_from(node_at(source), hops, costs, std::vector<double>(costs.size()));
    // A cheapest route has a rival if it comes to some node that another link reaches at the same cost.
    std::vector<bool> has_two_ways;
    for (std::size_t node = 0; node < hops.size(); ++node) {
      const RouteLength here = paths.distances()[node];
      const auto leads_here = [&](const Hop& hop) {
        const RouteLength there = paths.distances()[index(hop.to)];
        return there < here && there.cost + costs[index(hop.link)] <= here.cost * (1 + order_of_adding);
      };
      has_two_ways.push_back(std::ranges::count_if(hops[node], leads_here) > 1);
    }
    for (const Demand* demand : by_source[source])
      count +=
          std::ranges::any_of(demand->route, [&](NodeId node) { return has_two_ways[index(node)]; }) ? 1 : 0;
  }
  return count;
}

Network with_cheapest_routes(const Network& network) {
  std::vector<Demand> demands;
  for (const Demand& demand : network.demands()) demands.push_back(without_route(demand));
  return routed(with_demands(network, std::move(demands)), Cost::file);
}

}  // namespace pcycle
