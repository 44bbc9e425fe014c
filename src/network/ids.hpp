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

inline NodeId other_end(const Link& link, NodeId end) {
  return link.source == end ? link.target : link.source;
}

}  // namespace pcycle
