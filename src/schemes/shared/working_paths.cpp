#include "network/demands.hpp"
#include "network/ids.hpp"
#include "schemes/shared/scheme.hpp"

namespace pcycle {

std::vector<WorkingPath> working_paths(const Problem& problem) {
  const Network& network = problem.network;
  const Rule& rule = problem.rule;
  const std::vector<bool> is_backed_up = backed_up_demands(problem);
  const BlockMap blocks(network);
  std::vector<WorkingPath> paths;
  const auto add = [&](NodeId source, std::vector<LinkId> links, Units units,
                       std::optional<std::size_t> demand) {
    paths.push_back({on_links(network, {source, source, units}, std::move(links)), demand});
    paths.back().target = paths.back().route.back();
    if (demand) paths.back().service = network.demands()[*demand].service;
  };
  if (!rule.serves_demands()) {
    std::vector<Units> load(network.links().size());
    for (const Demand& demand : network.demands()) {
      for (const LinkId link : demand.route_links)
        load[index(link)] += is_protected(demand) ? demand.units : 0;
    }
    for (std::size_t i = 0; i < load.size(); ++i) {
      if (load[i] > 0 && !blocks.is_bridge(link_at(i)))
        add(network.links()[i].source, {link_at(i)}, load[i], {});
    }
    return paths;
  }
  for (std::size_t number = 0; number < network.demands().size(); ++number) {
    if (!is_backed_up[number]) continue;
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
