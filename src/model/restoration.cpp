#include "model/restoration.hpp"

namespace pcycle {

std::vector<NodeId> Structure::nodes_along(Arc arc) const {
  std::vector<NodeId> along;
  for (std::size_t hop = 0; hop <= arc.hops; ++hop) along.push_back(last_of({arc.start, hop}));
  return along;
}

std::vector<LinkId> Structure::links_along(Arc arc) const {
  std::vector<LinkId> along;
  for_each_link(arc, [&](LinkId link) { along.push_back(link); });
  return along;
}

RerouteIndex::RerouteIndex(const Restoration& restoration, std::size_t demands)
    : by_failure_(restoration.failures.size()), by_demand_(demands) {
  for (std::size_t number = 0; number < restoration.structures.size(); ++number) {
    for (const Reroute& reroute : restoration.structures[number].reroutes) {
      auto& list =
          reroute.failure ? by_failure_[index(*reroute.failure)] : by_demand_[reroute.demand.value()];
      list.push_back({number, &reroute});
    }
  }
}

std::vector<Planned> RerouteIndex::under(FailureId failure, std::span<const std::size_t> cut) const {
  std::vector<Planned> found = by_failure_[index(failure)];
  for (const std::size_t demand : cut)
    found.insert(found.end(), by_demand_[demand].begin(), by_demand_[demand].end());
  if (!std::is_sorted(found.begin(), found.end())) std::sort(found.begin(), found.end());
  return found;
}

Structure backup_path(const Network& network, NodeId start, std::vector<LinkId> links, Units copies) {
  Structure path{{start}, std::move(links), copies};
  for (const LinkId link : path.links) path.nodes.push_back(other_end(network.link(link), path.nodes.back()));
  path.reroutes.push_back({.arc = {0, path.links.size()}, .copies = copies});
  return path;
}

std::vector<Units> spare_units(const Network& network, const std::vector<Structure>& structures) {
  std::vector<Units> units(network.links().size());
  for (const Structure& structure : structures) {
    for (const LinkId link : structure.links) units[index(link)] += structure.borrows ? 0 : structure.copies;
  }
  return units;
}

}  // namespace pcycle
