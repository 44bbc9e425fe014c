#include "design/numbering.hpp"

#include <map>

#include "base/containers.hpp"
#include "base/invariant.hpp"

namespace pcycle {
namespace {

/// A bypass runs forward along the nodes, so its ends change places if the direction does.
void list_as(const Cycle& deployed, Cycle& cycle) {
  const auto start = std::find(cycle.nodes.begin(), cycle.nodes.end(), deployed.nodes.front());
  if (cycle.links[start - cycle.nodes.begin()] != deployed.links.front()) {
    for (NodeFailure& failure : cycle.node_failures) {
      for (Bypass& bypass : failure.bypasses) std::swap(bypass.from, bypass.to);
    }
    for (PlannedArc& arc : cycle.arcs) std::swap(arc.bypass.from, arc.bypass.to);
    for (Backup& backup : cycle.backups) std::swap(backup.bypass.from, backup.bypass.to);
  }
  cycle.nodes = deployed.nodes;
  cycle.links = deployed.links;
}

}  // namespace

void keep_numbers(const std::vector<Cycle>& deployed, std::vector<Cycle>& cycles) {
  const auto key_of = [](const Cycle& cycle) {
    std::vector<LinkId> links = cycle.links;
    sort_unique(links);
    return links;
  };
  std::map<std::vector<LinkId>, std::size_t> numbers;
  for (std::size_t number = 0; number < deployed.size(); ++number)
    numbers.emplace(key_of(deployed[number]), number);
  std::multimap<std::size_t, Cycle> in_order;
  for (Cycle& cycle : cycles) {
    const auto old = numbers.extract(key_of(cycle));
    if (old) list_as(deployed[old.mapped()], cycle);
    in_order.emplace(old ? old.mapped() : deployed.size(), std::move(cycle));
  }
  ensure(numbers.empty(), "every deployed cycle stays");
  cycles.clear();
  for (auto& numbered : in_order) cycles.push_back(std::move(numbered.second));
}

}  // namespace pcycle
