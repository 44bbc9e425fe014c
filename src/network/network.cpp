#include "pcycle/network.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "network/checks.hpp"
#include "network/geography.hpp"

namespace pcycle {

Network::Network(std::string name, std::vector<Node> nodes, std::vector<Link> links,
                 std::vector<Demand> demands)
    : name_(std::move(name)),
      nodes_(std::move(nodes)),
      links_(std::move(links)),
      demands_(std::move(demands)) {
  if (valid_utf8_prefix(name_) != name_.size()) fail("the network's name {} is not UTF-8 text", quote(name_));
  NetworkChecks checks;
  for (const Node& node : nodes_) checks.node(node);
  for (const Link& link : links_) checks.link(link);
  for (Link& link : links_) {
    if (link.shape.empty()) continue;
    // With its length stated, a link means the same to a release that knows no shapes.
    const std::vector<Location> course = course_of(*this, link);
    if (!link.length_km) link.length_km = km_along(course);
  }
  for (Demand& demand : demands_) checks.demand(demand);
}

}  // namespace pcycle
