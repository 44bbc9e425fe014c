#include "lighting/bill.hpp"

#include <utility>
#include "lighting/priced_bill.hpp"
#include "network/channels.hpp"
#include "network/grid.hpp"

namespace pcycle {

std::vector<NodeBill> node_bills(const Plan& plan, const Switching& switching) {
  const Design& design = plan.design;
  const Network& network = design.network;
  std::vector<NodeBill> bills(network.nodes().size());
  for (const Demand& demand : network.demands()) {
    for (const NodeId end : {demand.source, demand.target})
      bills[index(end)].transponders += counts_slots(plan) ? 0 : demand.units;
  }
  for (const BillItem& item : items_of(plan)) {
    if (item.kind == BillItem::Kind::pool) bills[index(item.node.value())].pool += item.quantity;
    if (item.kind == BillItem::Kind::transponder && counts_slots(plan))
      bills[index(item.node.value())].transponders += item.quantity;
  }
  for (const auto& [node, count] : regenerator_sites(plan)) bills[index(node)].regenerators = count;
  for (std::size_t link = 0; link < plan.fibres.size(); ++link) {
    for (const NodeId end : {network.links()[link].source, network.links()[link].target})
      bills[index(end)].fibre_ends += plan.fibres[link];
  }
  if (counts_slots(plan)) return bills;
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
  for (const Lightpath& path : plan.lightpaths) {
    NodeId at = plan.design.network.demands()[path.demand].source;
    for (std::size_t i = 1; i < path.stretches.size(); ++i) {
      for (const LinkId link : path.stretches[i - 1].links)
        at = other_end(plan.design.network.link(link), at);
      if (const Units count =
              regenerators_between(path.stretches[i - 1].carriers, path.stretches[i].carriers);
          count > 0)
        sites[at] += count;
    }
  }
  return sites;
}

std::map<TransparentPath, PathUse> transparent_paths(const Plan& plan, const Switching& switching) {
  const Design& design = plan.design;
  std::map<TransparentPath, PathUse> paths;
  const auto count = [&](TransparentPath path, NodeId end, bool is_working) {
    if (end < path.start) path = {end, {path.links.rbegin(), path.links.rend()}};
    ++(is_working ? paths[path].working : paths[path].restored);
  };
  for (const auto* lightpaths : {&plan.lightpaths, &plan.restored}) {
    for (const Lightpath& path : *lightpaths) {
      NodeId at = design.network.demands()[path.demand].source;
      for (const Lightpath::Stretch& stretch : path.stretches) {
        const NodeId start = at;
        for (const LinkId link : stretch.links) at = other_end(design.network.link(link), at);
        count({start, stretch.links}, at, !path.failure);
      }
    }
  }
  if (counts_slots(plan)) return paths;
  const auto add = [&](const std::vector<NodeId>& nodes, const std::vector<LinkId>& links,
                       const Channel& channel) {
    const auto& sites = channel.regenerators;
    TransparentPath path{nodes.front(), {}};
    for (std::size_t hop = 0; hop < links.size(); ++hop) {
      path.links.push_back(links[hop]);
      const NodeId at = nodes[hop + 1];
      if (hop + 1 < links.size() && std::find(sites.begin(), sites.end(), at) == sites.end()) continue;
      count(std::exchange(path, {at, {}}), at, !channel.copy);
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
