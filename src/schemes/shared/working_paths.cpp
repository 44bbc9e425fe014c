#include "network/demands.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "schemes/shared/scheme.hpp"

namespace pcycle {

std::vector<WorkingPath> working_paths(const Network& network, const Rule& rule) {
  const BlockMap blocks(network);
  std::vector<WorkingPath> paths;
  const auto add = [&](NodeId source, std::vector<LinkId> links, Units units,
                       std::optional<std::size_t> demand) {
    paths.push_back({on_links(network, {source, source, units}, std::move(links)), demand});
    paths.back().target = paths.back().route.back();
  };
  if (!rule.serves_demands()) {
    const std::vector<Units> load = working_units(network);
    for (std::size_t i = 0; i < load.size(); ++i) {
      if (load[i] > 0 && !blocks.is_bridge(link_at(i)))
        add(network.links()[i].source, {link_at(i)}, load[i], {});
    }
    return paths;
  }
  for (std::size_t number = 0; number < network.demands().size(); ++number) {
    const Demand& demand = network.demands()[number];
    const auto& links = demand.route_links;
    for (auto first = links.begin(); first != links.end();) {
      const auto last = std::find_if(first, links.end(), [&](LinkId link) {
        return !rule.is_end_to_end() && blocks.block_of(link) != blocks.block_of(*first);
      });
      if (rule.is_end_to_end() || !blocks.is_bridge(*first))
        add(demand.route[first - links.begin()], {first, last}, demand.units, number);
      first = last;
    }
  }
  return paths;
}

}  // namespace pcycle
