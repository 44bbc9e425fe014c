#include "verify/backups.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <map>
#include <span>

#include "base/containers.hpp"
#include "base/text.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"

namespace pcycle {
namespace {

/// Whether it joins the ends of its segment, and shares no link or inner node with that.
bool stands_in(const Network& network, const ProtectedPath::Backup& backup, const Demand& working) {
  const std::size_t to = std::min(backup.to, working.route_links.size());
  if (backup.from >= to) return false;
  const auto inner = std::span(working.route).subspan(backup.from + 1, to - backup.from - 1);
  NodeId at = working.route[backup.from];
  for (const LinkId id : backup.links) {
    if (!touches(network.link(id), at) || id == working.route_links[backup.from]) return false;
    at = other_end(network.link(id), at);
    if (std::find(inner.begin(), inner.end(), at) != inner.end()) return false;
  }
  return at == working.route[to];
}

/// A working path, and those of its backups that have units and stand in for their segments.
struct SoundPath {
  const Demand* working;
  std::vector<const ProtectedPath::Backup*> backups{};
};

/// A working path, and the place in it of the failed link, or of the link before the failed node.
using CutPath = std::pair<const SoundPath*, std::size_t>;

template <class IsDown>
void replay_failure(const Network& network, const BackupPlan& plan, const std::string& failed,
                    const std::vector<CutPath>& cut, const IsDown& is_down,
                    std::vector<std::string>& faults) {
  if (cut.empty()) return;
  std::vector<Units> taken(network.links().size());
  for (const auto& [path, place] : cut) {
    const Demand& working = *path->working;
    Units restored = 0;
    for (const ProtectedPath::Backup* backup : path->backups) {
      const auto& [links, units, from, to, until] = *backup;
      if (place < from || place >= std::min(until, to) || std::any_of(links.begin(), links.end(), is_down))
        continue;
      restored += units;
      for (const LinkId link : links) taken[index(link)] += units;
    }
    if (restored >= working.units) continue;
    faults.push_back(fmt::format("when {} fails, between {} and {}: {} of {} units restored", failed,
                                 quote(network.node(working.source).id),
                                 quote(network.node(working.target).id), restored, working.units));
  }
  for (std::size_t link = 0; link < taken.size(); ++link) {
    if (taken[link] <= plan.spare[link]) continue;
    faults.push_back(fmt::format("when {} fails, link {} needs {} spare units and has {}", failed,
                                 quote(network.links()[link].id), taken[link], plan.spare[link]));
  }
}

}  // namespace

std::vector<std::string> replay_backups(const Network& network, const BackupPlan& plan,
                                        const Workers& workers) {
  std::vector<std::vector<CutPath>> over_link(network.links().size());
  std::vector<std::vector<CutPath>> through_node(network.nodes().size());
  std::deque<SoundPath> paths;
  for (const auto& [working, backups] : plan.paths) {
    SoundPath& path = paths.emplace_back(SoundPath{&working});
    for (const ProtectedPath::Backup& backup : backups) {
      if (backup.units > 0 && stands_in(network, backup, working)) path.backups.push_back(&backup);
    }
    for (std::size_t i = 0; i < working.route_links.size(); ++i) {
      over_link[index(working.route_links[i])].emplace_back(&path, i);
      if (i > 0) through_node[index(working.route[i])].emplace_back(&path, i - 1);
    }
  }
  const int links = size_of(over_link);
  std::vector<std::vector<std::string>> by_failure(over_link.size() + through_node.size());
  workers.run(links, [&](int i) {
    replay_failure(
        network, plan, "link " + quote(network.links()[i].id), over_link[i],
        [&](LinkId link) { return link == link_at(i); }, by_failure[i]);
  });
  workers.run(size_of(through_node), [&](int i) {
    std::vector<char> down;
    for (const Link& link : network.links()) down.push_back(touches(link, node_at(i)) ? 1 : 0);
    const auto is_down = [&](LinkId link) { return down[index(link)] != 0; };
    replay_failure(network, plan, "node " + quote(network.nodes()[i].id), through_node[i], is_down,
                   by_failure[links + i]);
  });
  std::vector<std::string> faults;
  for (const auto& some : by_failure) faults.insert(faults.end(), some.begin(), some.end());
  return faults;
}

bool holds_all_traffic(const Network& network, const BackupPlan& plan, const std::vector<Demand>& given_up,
                       bool nodes) {
  const BlockMap map(network);
  std::map<std::pair<LinkId, LinkId>, Units> missing;
  const auto count = [&](const Demand& path, Units units) {
    const auto& links = path.route_links;
    for (std::size_t i = 0; i < links.size(); ++i) {
      if (map.is_bridge(links[i])) continue;
      missing[{links[i], links[i]}] += units;
      if (nodes && i > 0 && map.block_of(links[i - 1]) == map.block_of(links[i]))
        missing[std::minmax(links[i - 1], links[i])] += units;
    }
  };
  for (const Demand& demand : network.demands()) count(demand, demand.units);
  for (const Demand& demand : given_up) count(demand, -demand.units);
  for (const ProtectedPath& path : plan.paths) count(path.working, -path.working.units);
  return std::all_of(missing.begin(), missing.end(), [](const auto& item) { return item.second == 0; });
}

}  // namespace pcycle
