#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "pcycle/network.hpp"

namespace pcycle {

/// The part of `NetworkChecks::link` that needs no other item.
void check_link_figures(const std::string& id, std::optional<double> length_km, std::optional<double> cost,
                        std::optional<Units> capacity);

/// The rules of a valid network, item by item, so that a reader can say where a bad item stands.
/// Give it the nodes, then the links, then the demands. Each method throws `InputError`.
class NetworkChecks {
 public:
  void node(const Node& node);
  void link(const Link& link);
  /// Also turns round a route that runs from target to source.
  void demand(Demand& demand);

 private:
  [[nodiscard]] std::string name(NodeId node) const;
  void route(Demand& demand);

  std::vector<std::string> nodes_;
  std::vector<Link> links_;
  std::set<std::string> node_ids_;
  std::set<std::string> link_ids_;
  std::set<std::pair<NodeId, NodeId>> linked_;
  std::vector<std::size_t> last_visitor_;  ///< for each node, the last demand routed through it
  std::size_t demands_ = 0;
  Units units_ = 0;
};

}  // namespace pcycle
