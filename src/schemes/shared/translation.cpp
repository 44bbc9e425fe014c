#include "schemes/shared/translation.hpp"

#include <map>

#include "network/ids.hpp"

namespace pcycle {

BackupPlan plan_of(const SharedScheme& scheme, const Solution& solution) {
  BackupPlan plan{{}, std::vector<Units>(scheme.costs().size())};
  for (const Demand& working : scheme.working())
    plan.paths.emplace_back(ProtectedPath{working}).working.units = 0;
  for (const auto& [column, units] : solution.columns) {
    if (!SharedScheme::is_backup(column->key)) {
      plan.spare[column->key.front()] = units;
      continue;
    }
    plan.paths[column->key.back()].working.units += units;
    for (const auto& [from, to, until, links] : scheme.legs_of(column->key)) {
      const auto place = [](int number) { return static_cast<std::size_t>(number); };
      auto& backup = plan.paths[column->key.back()].backups.emplace_back(
          ProtectedPath::Backup{{}, units, place(from), place(to), place(until)});
      for (const int link : links) backup.links.push_back(link_at(link));
    }
  }
  return plan;
}

Fractional fractional_of(SharedScheme& scheme, const BackupPlan& plan) {
  std::multimap<std::pair<NodeId, std::vector<LinkId>>, int> needs;
  for (int need = 0; need < scheme.formulation().need_count; ++need)
    needs.insert({{scheme.working()[need].source, scheme.working()[need].route_links}, need});
  Fractional fractional;
  for (const auto& [working, backups] : plan.paths) {
    const auto need = needs.extract({working.source, working.route_links});
    for (const ProtectedPath::Backup& backup : need ? backups : std::vector<ProtectedPath::Backup>()) {
      Key key;
      for (const LinkId link : backup.links) key.push_back(static_cast<int>(link));
      key.push_back(need.mapped());
      fractional.columns.push_back({scheme.column(key), static_cast<double>(backup.units)});
    }
  }
  return fractional;
}

}  // namespace pcycle
