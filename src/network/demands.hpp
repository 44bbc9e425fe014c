#pragma once

#include <algorithm>
#include <tuple>
#include <vector>

#include "pcycle/network.hpp"

// A `Demand` is what the user asked for. The solver splits, reroutes and merges demands only through these
// functions, which keep whatever else a demand says.

namespace pcycle {

[[nodiscard]] Demand with_units(Demand demand, Units units);
[[nodiscard]] Demand without_route(Demand demand);
/// The links lead on from its source. They may be only the start of a route.
[[nodiscard]] Demand on_links(const Network& network, Demand demand, std::vector<LinkId> links);

/// Two places in a route, the lower first.
using Span = std::pair<std::size_t, std::size_t>;

/// Of two nodes. A node that is not on the route is at its size.
[[nodiscard]] inline Span span_between(const Demand& demand, std::pair<NodeId, NodeId> ends) {
  const auto place = [&](NodeId node) -> std::size_t {
    return std::find(demand.route.begin(), demand.route.end(), node) - demand.route.begin();
  };
  return std::minmax({place(ends.first), place(ends.second)});
}

/// Equal for the shares of one demand that take the same route.
using ShareKey = std::tuple<NodeId, std::vector<LinkId>, Service>;
[[nodiscard]] inline ShareKey share_key(const Demand& demand) {
  // A new field stops this from compiling. If demands that differ in it must stay apart, it belongs in
  // `Service`.
  const auto& [source, target, units, route, route_links, service] = demand;
  return {source, route_links, service};
}

/// Shares with the same key become one, in the place of the first.
[[nodiscard]] std::vector<Demand> merged(std::vector<Demand> demands);

[[nodiscard]] Network with_demands(const Network& network, std::vector<Demand> demands);

}  // namespace pcycle
