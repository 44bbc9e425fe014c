#include "verify/backups.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "network/ids.hpp"

namespace pcycle {
namespace {

bool leads_across(const Network& network, const std::vector<LinkId>& links, const Demand& demand) {
  NodeId at = demand.source;
  for (const LinkId id : links) {
    const Link& link = network.link(id);
    if (link.source != at && link.target != at) return false;
    at = other_end(link, at);
  }
  return at == demand.target;
}

template <class IsDown>
void replay_failure(const Network& network, const BackupPlan& plan, const std::string& failed,
                    const std::vector<const ProtectedPath*>& cut, const IsDown& is_down,
                    std::vector<std::string>& faults) {
  if (cut.empty()) return;
  std::vector<Units> taken(network.links().size());
  for (const ProtectedPath* protected_path : cut) {
    Units restored = 0;
    for (const auto& [links, units] : protected_path->backups) {
      if (units <= 0 || !leads_across(network, links, protected_path->working) ||
          std::any_of(links.begin(), links.end(), is_down))
        continue;
      restored += units;
      for (const LinkId link : links) taken[index(link)] += units;
    }
    if (restored >= protected_path->working.units) continue;
    faults.push_back(fmt::format("when {} fails, between {} and {}: {} of {} units restored", failed,
                                 quote(network.node(protected_path->working.source).id),
                                 quote(network.node(protected_path->working.target).id), restored,
                                 protected_path->working.units));
  }
  for (std::size_t link = 0; link < taken.size(); ++link) {
    if (taken[link] <= plan.spare[link]) continue;
    faults.push_back(fmt::format("when {} fails, link {} needs {} spare units and has {}", failed,
                                 quote(network.links()[link].id), taken[link], plan.spare[link]));
  }
}

}  // namespace

std::vector<std::string> replay_backups(const Network& network, const BackupPlan& plan) {
  std::vector<std::vector<const ProtectedPath*>> over_link(network.links().size());
  std::vector<std::vector<const ProtectedPath*>> through_node(network.nodes().size());
  for (const ProtectedPath& protected_path : plan.paths) {
    for (const LinkId link : protected_path.working.route_links)
      over_link[index(link)].push_back(&protected_path);
    const auto& route = protected_path.working.route;
    for (std::size_t i = 1; i + 1 < route.size(); ++i)
      through_node[index(route[i])].push_back(&protected_path);
  }
  std::vector<std::string> faults;
  for (std::size_t i = 0; i < over_link.size(); ++i) {
    replay_failure(
        network, plan, "link " + quote(network.links()[i].id), over_link[i],
        [&](LinkId link) { return index(link) == i; }, faults);
  }
  for (std::size_t i = 0; i < through_node.size(); ++i) {
    const auto is_down = [&](LinkId link) { return touches(network.link(link), node_at(i)); };
    replay_failure(network, plan, "node " + quote(network.nodes()[i].id), through_node[i], is_down, faults);
  }
  return faults;
}

}  // namespace pcycle
