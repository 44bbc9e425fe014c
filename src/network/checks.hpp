#pragma once

#include <cstddef>
#include <string>
#include <unordered_set>
#include <vector>

#include "pcycle/network.hpp"

namespace pcycle {

/// The part of `NetworkChecks::link` that needs no other item.
void check_link_figures(const std::string& id, std::optional<double> length_km, std::optional<double> cost,
                        std::optional<Units> capacity);

/// The same for `NetworkChecks::demand`.
void check_service(const Service& service);
void check_plant(const Plant& plant);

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
  std::unordered_set<std::string> node_ids_;
  std::unordered_set<std::string> link_ids_;
  std::unordered_set<std::uint64_t> linked_;  ///< by `pair_key`
  std::vector<std::size_t> last_visitor_;     ///< for each node, the last demand routed through it
  std::size_t demands_ = 0;
  Units units_ = 0;
};

}  // namespace pcycle
