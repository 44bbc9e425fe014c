#include "lighting/bill.hpp"

#include "network/channels.hpp"

namespace pcycle {

std::vector<NodeBill> node_bills(const Plan& plan, const Switching& switching) {
  const Design& design = plan.design;
  const Network& network = design.network;
  std::vector<NodeBill> bills(network.nodes().size());
  for (const Demand& demand : network.demands()) {
    for (const NodeId end : {demand.source, demand.target}) bills[index(end)].transponders += demand.units;
  }
  for (const auto& [node, count] : regenerator_sites(plan)) bills[index(node)].regenerators = count;
  for (std::size_t link = 0; link < plan.fibres.size(); ++link) {
    for (const NodeId end : {network.links()[link].source, network.links()[link].target})
      bills[index(end)].fibre_ends += plan.fibres[link];
  }
  std::vector<std::vector<bool>> has_port;  // for each cycle: by copy, place and side
  for (const Cycle& cycle : design.cycles) has_port.emplace_back(2 * cycle.nodes.size() * cycle.copies);
  switching.for_each_response([&](const Response& response) {
    for (const auto& [cycle, arc, rides] : response.arcs) {
      const auto& nodes = design.cycles[cycle].nodes;
      for (const Ride& ride : rides) {
        for (const std::size_t side : {0, 1}) {
          const std::size_t place = (arc.start + side * arc.hops) % nodes.size();
          for (Units copy = ride.first_copy; copy < ride.first_copy + ride.units; ++copy) {
            auto port = has_port[cycle][2 * (copy * nodes.size() + place) + side];
            bills[index(nodes[place])].switch_ports += port ? 0 : 1;
            port = true;
          }
        }
      }
    }
  });
  return bills;
}

std::map<NodeId, Units> regenerator_sites(const Plan& plan) {
  std::map<NodeId, Units> sites;
  for (const Channel& channel : plan.channels) {
    for (const NodeId node : channel.regenerators) ++sites[node];
  }
  return sites;
}

double frequency_thz(int wavelength, int wavelengths) {
  constexpr int below_first = 191'300'000;  // MHz
  const int spacing = wavelengths <= 96 ? 50'000 : wavelengths <= 192 ? 25'000 : 12'500;
  return (below_first + wavelength * spacing) / 1e6;
}

std::map<TransparentPath, PathUse> transparent_paths(const Plan& plan, const Switching& switching) {
  const Design& design = plan.design;
  std::map<TransparentPath, PathUse> paths;
  const auto add = [&](const std::vector<NodeId>& nodes, const std::vector<LinkId>& links,
                       const Channel& channel) {
    const auto& sites = channel.regenerators;
    TransparentPath path{nodes.front(), {}};
    for (std::size_t hop = 0; hop < links.size(); ++hop) {
      path.links.push_back(links[hop]);
      const NodeId at = nodes[hop + 1];
      if (hop + 1 < links.size() && std::find(sites.begin(), sites.end(), at) == sites.end()) continue;
      if (at < path.start) path = {at, {path.links.rbegin(), path.links.rend()}};
      ++(channel.copy ? paths[path].restored : paths[path].working);
      path = {at, {}};
    }
  };
  std::map<std::pair<std::size_t, Units>, const Channel*> copies;
  for (const Channel& channel : plan.channels) {
    if (channel.copy) copies[{channel.owner, *channel.copy}] = &channel;
    if (!channel.copy) add(nodes_of(design, channel), links_of(design, channel), channel);
  }
  switching.for_each_response([&](const Response& response) {
    for (const auto& [cycle, arc, rides] : response.arcs) {
      const auto nodes = switching.restoration().structures[cycle].nodes_along(arc);
      const auto links = switching.restoration().structures[cycle].links_along(arc);
      for (const Ride& ride : rides) {
        for (Units i = 0; i < ride.units; ++i) add(nodes, links, *copies.at({cycle, ride.first_copy + i}));
      }
    }
  });
  return paths;
}

}  // namespace pcycle
