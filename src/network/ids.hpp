#pragma once

#include <algorithm>
#include <cstddef>

#include "pcycle/network.hpp"

namespace pcycle {

constexpr NodeId node_at(std::size_t place) { return static_cast<NodeId>(place); }
constexpr LinkId link_at(std::size_t place) { return static_cast<LinkId>(place); }

/// From their places.
template <class Places>
std::vector<LinkId> links_at(const Places& places) {
  std::vector<LinkId> links;
  links.reserve(places.size());
  for (const auto place : places) links.push_back(link_at(place));
  return links;
}

/// Two nodes, the lower first.
using NodePair = std::pair<NodeId, NodeId>;

/// The same for both orders.
constexpr std::uint64_t pair_key(NodeId a, NodeId b) {
  return std::uint64_t{index(std::min(a, b))} << 32U | index(std::max(a, b));
}

inline bool joins(const Link& link, NodeId a, NodeId b) {
  return (link.source == a && link.target == b) || (link.source == b && link.target == a);
}

inline bool touches(const Link& link, NodeId node) { return link.source == node || link.target == node; }

/// Such traffic is lost with its node, so it does not count as unprotected against that risk group.
inline bool ends_in_group(const Network& network, const Demand& demand, const std::string& group) {
  const auto is_member = [&](NodeId end) {
    const auto& groups = network.node(end).srlg;
    return std::find(groups.begin(), groups.end(), group) != groups.end();
  };
  return is_member(demand.source) || is_member(demand.target);
}

inline NodeId other_end(const Link& link, NodeId end) {
  return link.source == end ? link.target : link.source;
}

}  // namespace pcycle
