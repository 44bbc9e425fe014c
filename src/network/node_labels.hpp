#pragma once

#include <string>

#include "base/text.hpp"
#include "pcycle/network.hpp"

namespace pcycle {

/// What the map calls a node. Messages use it too, unless they are about the id in a file.
inline const std::string& label_of(const Node& node) { return node.name.empty() ? node.id : node.name; }

inline std::string quoted_label(const Network& network, NodeId node) {
  return quote(label_of(network.node(node)));
}

}  // namespace pcycle
