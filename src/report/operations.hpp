#pragma once

#include <functional>

#include "restoration/switching.hpp"

namespace pcycle {

/// Some channels that a node connects from one link to another.
struct Connection {
  NodeId node{};
  /// If there is none, it is made in advance.
  std::optional<FailureId> failure{};
  /// A working route has only a demand, and a cycle at rest only a cycle. A switch has both.
  std::optional<std::size_t> demand{};
  std::optional<std::size_t> cycle{};
  Units first_copy = 0;
  Units units = 0;
  /// A switch leads from the route to the cycle. `from` is missing where the demand ends, at its client.
  std::optional<LinkId> from{};
  std::optional<LinkId> to{};
};

/// Node by node: the working routes, the cycles, and then the switches under each failure.
void for_each_connection(const Switching& switching, const std::function<void(const Connection&)>& visit);

}  // namespace pcycle
