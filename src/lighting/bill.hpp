#pragma once

#include <map>

#include "pcycle/plan.hpp"
#include "restoration/switching.hpp"

namespace pcycle {

/// The equipment at each node.
struct NodeBill {
  /// One at each end of a working unit. Where light is counted in slots, one at each end of a carrier.
  Units transponders = 0;
  Units regenerators = 0;
  /// One for each side of a copy on which some failure switches a unit on or off. It regenerates that unit.
  Units switch_ports = 0;
  /// The fibre pairs that end here.
  Units fibre_ends = 0;
  /// With equipment: the transponders that wait for a failure.
  Units pool = 0;
};

std::vector<NodeBill> node_bills(const Plan& plan, const Switching& switching);

/// The nodes that have regenerators, and how many.
std::map<NodeId, Units> regenerator_sites(const Plan& plan);

/// A path from a transmitter to the next receiver.
struct TransparentPath {
  NodeId start;
  std::vector<LinkId> links;
  auto operator<=>(const TransparentPath&) const = default;
};

struct PathUse {
  Units working = 0;
  /// Summed over the failures.
  Units restored = 0;
};

/// Of every route, and of every arc that the switching uses. Each starts at the lower of its ends.
std::map<TransparentPath, PathUse> transparent_paths(const Plan& plan, const Switching& switching);

}  // namespace pcycle
