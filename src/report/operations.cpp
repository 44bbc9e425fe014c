#include "report/operations.hpp"

#include <deque>

namespace pcycle {
namespace {

/// A large design has millions, so it is smaller than a `Connection`.
struct SwitchAction {
  std::uint32_t failure;
  std::uint32_t demand;
  std::uint32_t cycle;
  /// The link of the route that stays in use, if `has_from`.
  LinkId from;
  LinkId to;
  bool has_from;
  Units first_copy;
  Units units;
};

/// For each node.
std::vector<std::deque<SwitchAction>> switch_actions(const Switching& switching) {
  const Network& network = switching.network();
  std::vector<std::deque<SwitchAction>> actions(network.nodes().size());
  switching.for_each_response([&](const Response& response) {
    for (const LoadedArc& loaded : response.arcs) {
      const Structure& cycle = switching.structure_of(loaded);
      const std::vector<LinkId> links = cycle.links_along(loaded.arc);
      for (const Ride& ride : loaded.rides) {
        const Demand& demand = network.demands()[ride.demand];
        const auto [first, last] = switching.span_of(loaded, ride.demand);
        for (const std::size_t place : {first, last}) {
          const NodeId node = demand.route[place];
          const bool is_end = node == demand.source || node == demand.target;
          actions[index(node)].push_back(
              {static_cast<std::uint32_t>(index(response.failure)), static_cast<std::uint32_t>(ride.demand),
               static_cast<std::uint32_t>(loaded.structure),
               is_end ? LinkId{} : demand.route_links[place == first ? place - 1 : place],
               node == cycle.first_of(loaded.arc) ? links.front() : links.back(), !is_end, ride.first_copy,
               ride.units});
        }
      }
    }
  });
  return actions;
}

}  // namespace

void for_each_connection(const Switching& switching, const std::function<void(const Connection&)>& visit) {
  const Network& network = switching.network();
  const std::vector<Structure>& cycles = switching.restoration().structures;
  // For each node, the routes and then the cycles through it, each with the node's place.
  std::vector<std::vector<std::pair<std::size_t, std::size_t>>> passing(network.nodes().size());
  const std::size_t routes = network.demands().size();
  for (std::size_t i = 0; i < routes + cycles.size(); ++i) {
    const std::vector<NodeId>& nodes = i < routes ? network.demands()[i].route : cycles[i - routes].nodes;
    for (std::size_t place = 0; place < nodes.size(); ++place)
      passing[index(nodes[place])].emplace_back(i, place);
  }
  const auto actions = switch_actions(switching);
  for (std::size_t at = 0; at < passing.size(); ++at) {
    for (const auto& [number, place] : passing[at]) {
      Connection made{node_at(at)};
      if (number < routes) {
        const Demand& demand = network.demands()[made.demand.emplace(number)];
        const std::vector<LinkId>& links = demand.route_links;
        made.units = demand.units;
        if (place > 0 && place < links.size()) made.from = links[place - 1];
        made.to = links[std::min(place, links.size() - 1)];
      } else {
        const Structure& cycle = cycles[made.cycle.emplace(number - routes)];
        made.units = cycle.copies;
        made.from = cycle.links[(place == 0 ? cycle.links.size() : place) - 1];
        made.to = cycle.links[place];
      }
      visit(made);
    }
    for (const SwitchAction& action : actions[at]) {
      visit({node_at(at), failure_at(action.failure), action.demand, action.cycle, action.first_copy,
             action.units, action.has_from ? std::optional(action.from) : std::nullopt, action.to});
    }
  }
}

}  // namespace pcycle
