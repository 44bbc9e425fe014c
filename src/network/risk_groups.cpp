#include <map>

#include "base/containers.hpp"
#include "network/ids.hpp"

namespace pcycle {

std::vector<RiskGroup> risk_groups_of(const Network& network) {
  std::vector<RiskGroup> groups;
  std::map<std::string_view, std::size_t> places;
  for (std::size_t link = 0; link < network.links().size(); ++link) {
    const Link& each = network.links()[link];
    for (const auto* names : {&each.srlg, &network.node(each.source).srlg, &network.node(each.target).srlg}) {
      for (const std::string& name : *names) {
        const auto [place, fresh] = places.try_emplace(name, groups.size());
        if (fresh) groups.push_back({name});
        groups[place->second].links.push_back(link_at(link));
      }
    }
  }
  for (RiskGroup& group : groups) sort_unique(group.links);
  return groups;
}

}  // namespace pcycle
