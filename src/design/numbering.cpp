#include "design/numbering.hpp"

#include <map>

#include "base/containers.hpp"
#include "base/invariant.hpp"

namespace pcycle {
namespace {

/// An arc runs forward along the nodes, so its ends change places if the direction does.
void list_as(const Structure& deployed, Structure& cycle) {
  const auto place = [&](NodeId node) {
    return std::ranges::find(deployed.nodes, node) - deployed.nodes.begin();
  };
  const bool is_turned = deployed.links[place(cycle.nodes.front())] != cycle.links.front();
  for (Reroute& reroute : cycle.reroutes)
    reroute.arc.start = place(is_turned ? cycle.last_of(reroute.arc) : cycle.first_of(reroute.arc));
  cycle.nodes = deployed.nodes;
  cycle.links = deployed.links;
}

}  // namespace

void keep_numbers(const std::vector<Structure>& deployed, std::vector<Structure>& cycles) {
  if (deployed.empty()) return;
  const auto key_of = [](const Structure& cycle) {
    std::vector<LinkId> links = cycle.links;
    sort_unique(links);
    return links;
  };
  std::map<std::vector<LinkId>, std::size_t> numbers;
  for (std::size_t number = 0; number < deployed.size(); ++number)
    numbers.emplace(key_of(deployed[number]), number);
  std::multimap<std::size_t, Structure> in_order;
  for (Structure& cycle : cycles) {
    const auto old = numbers.extract(key_of(cycle));
    if (old) list_as(deployed[old.mapped()], cycle);
    in_order.emplace(old ? old.mapped() : deployed.size(), std::move(cycle));
  }
  ensure(numbers.empty(), "every deployed cycle stays");
  cycles.clear();
  for (auto& numbered : in_order) cycles.push_back(std::move(numbered.second));
}

}  // namespace pcycle
