#include "schemes/shared/translation.hpp"

#include <map>

namespace pcycle {

std::vector<Structure> structures_of(const SharedScheme& scheme, const Problem& problem,
                                     const Solution& solution) {
  const Network& network = problem.network;
  std::vector<Structure> all;
  for (const auto& [column, units] : solution.columns) {
    if (!SharedScheme::is_backup(column->key)) {
      const LinkId link = link_at(column->key.front());
      all.push_back({{network.link(link).source, network.link(link).target}, {link}, units});
      continue;
    }
    const int way = column->key.back();
    const WorkingPath& working = scheme.working()[way];
    for (const SharedScheme::Leg& leg : scheme.legs_of(column->key)) {
      Structure& path =
          all.emplace_back(backup_path(network, working.route[leg.from], links_at(leg.links), units));
      path.borrows = true;
      path.reroutes.front().demand = working.demand;
      if (problem.rule.is_end_to_end()) continue;
      const Reroute whole = std::exchange(path.reroutes, {}).front();
      for (const int failure : scheme.failures_of(way, leg.from, leg.until))
        path.reroutes.emplace_back(whole).failure = failure_at(failure);
    }
  }
  return all;
}

Fractional fractional_of(SharedScheme& scheme, const std::vector<Structure>& structures) {
  std::map<std::tuple<std::optional<std::size_t>, NodeId, NodeId>, int> needs;
  for (int need = 0; need < scheme.formulation().need_count; ++need) {
    const WorkingPath& working = scheme.working()[need];
    needs[{working.demand, working.source, working.target}] = need;
  }
  Fractional fractional;
  for (const Structure& path : structures) {
    if (!path.borrows) continue;
    const auto need = needs.find({path.reroutes.front().demand, path.nodes.front(), path.nodes.back()});
    if (need == needs.end()) continue;
    Key key;
    for (const LinkId link : path.links) key.push_back(static_cast<int>(link));
    key.push_back(need->second);
    fractional.columns.push_back({scheme.column(key), static_cast<double>(path.copies)});
  }
  return fractional;
}

}  // namespace pcycle
