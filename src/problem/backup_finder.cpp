#include "problem/backup_finder.hpp"

#include <fmt/format.h>

#include <map>

#include "base/containers.hpp"
#include "base/shortest_paths.hpp"
#include "base/text.hpp"
#include "network/demands.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"

namespace pcycle {

BackupFinder::BackupFinder(const Network& network, const Constraints& constraints)
    : network_(network),
      constraints_(constraints),
      hops_(adjacency(network)),
      blocks_(network),
      limits_(network, constraints),
      pairs_(network, link_costs(network)),
      groups_(network.links().size()) {
  for (const RiskGroup& group : constraints.srlg) {
    for (const LinkId link : group.links) groups_[index(link)].push_back(islands_.size());
    islands_.push_back(components(hops_, group.links));
  }
}

std::vector<std::size_t> BackupFinder::groups_of(const Demand& demand) const {
  std::vector<std::size_t> groups;
  for (const LinkId link : demand.route_links) {
    for (const std::size_t group : groups_[index(link)]) {
      if (!parts(group, demand)) groups.push_back(group);
    }
  }
  sort_unique(groups);
  return groups;
}

std::vector<LinkId> BackupFinder::barred_by(const Demand& demand) const {
  std::vector<LinkId> barred = demand.route_links;
  for (const NodeId node : demand.route) {
    if (node == demand.source || node == demand.target) continue;
    for (const Hop& hop : hops_[index(node)]) barred.push_back(hop.link);
  }
  for (const std::size_t group : groups_of(demand))
    barred.insert(barred.end(), constraints_.srlg[group].links.begin(), constraints_.srlg[group].links.end());
  sort_unique(barred);
  return barred;
}

/// The cheapest backup, on a cycle of any size.
std::vector<LinkId> BackupFinder::way_round(const Demand& demand) const {
  std::vector<bool> is_barred(groups_.size());
  for (const LinkId link : barred_by(demand)) is_barred[index(link)] = true;
  const auto expand = [&](std::size_t at, const auto& step) {
    for (const auto [to, link] : hops_[at]) {
      if (!is_barred[index(link)]) step(index(to), network_.link(link).cost.value(), index(link));
    }
  };
  const std::size_t target = index(demand.target);
  return links_at(ShortestPaths(hops_.size(), index(demand.source), expand, target).steps_to(target));
}

std::vector<LinkId> BackupFinder::cycle_for(const Demand& demand) {
  std::vector<LinkId> cycle = way_round(demand);
  if (cycle.empty()) return cycle;
  cycle.insert(cycle.end(), demand.route_links.begin(), demand.route_links.end());
  return limits_.allow(cycle) ? cycle
                              : limits_.cycle_around({demand.source, demand.target}, barred_by(demand));
}

/// Best first, among the starts of routes that still leave a way round. With groups or limits the question is
/// NP-hard, so it may give up.
std::optional<Demand> BackupFinder::search_routes(const Demand& demand) {
  constexpr int most_starts = 3000;
  const ShortestPaths to_target(hops_.size(), index(demand.target), [&](std::size_t at, const auto& step) {
    for (const auto [to, link] : hops_[at]) step(index(to), network_.link(link).cost.value(), 0);
  });
  const auto left = [&](NodeId node) { return to_target.distances()[index(node)]; };
  std::multimap<double, Demand> open{{left(demand.source), on_links(network_, demand, {})}};
  for (int tried = 0; !open.empty() && tried < most_starts; ++tried) {
    const auto cheapest = open.extract(open.begin());
    const Demand& start = cheapest.mapped();
    const NodeId at = start.route.back();
    if (at == demand.target && !cycle_for(start).empty()) return start;
    if (at == demand.target || way_round(start).empty()) continue;
    for (const auto [to, link] : hops_[index(at)]) {
      if (std::find(start.route.begin(), start.route.end(), to) != start.route.end()) continue;
      Demand& longer =
          open.emplace(cheapest.key() - left(at) + network_.link(link).cost.value() + left(to), start)
              ->second;
      longer.route.push_back(to);
      longer.route_links.push_back(link);
    }
  }
  return std::nullopt;
}

std::optional<Demand> BackupFinder::rerouted(const Demand& demand) {
  const auto pair = pairs_.between(demand.source, demand.target);
  if (!pair) return std::nullopt;
  std::vector<LinkId> cycle = pair->front();
  cycle.insert(cycle.end(), pair->back().begin(), pair->back().end());
  if (!limits_.allow(cycle)) cycle = limits_.cycle_through({demand.source, demand.target});
  if (cycle.empty()) return std::nullopt;
  if (auto found = search_routes(demand)) return found;
  // Without groups, either side of the cycle will do.
  Demand side = on_links(network_, demand, {});
  while (side.route.back() != demand.target) {
    const auto next = std::find_if(cycle.begin(), cycle.end(), [&](LinkId link) {
      return touches(network_.link(link), side.route.back());
    });
    side.route.push_back(other_end(network_.link(*next), side.route.back()));
    side.route_links.push_back(*next);
    cycle.erase(next);
  }
  return cycle_for(side).empty() ? std::nullopt : std::optional(side);
}

std::string BackupFinder::why_none(const Demand& demand) {
  if (std::string obstacle = bottleneck_of(network_, blocks_, demand); !obstacle.empty()) return obstacle;
  const std::optional<Demand> better = rerouted(demand);
  if (!better) {
    const bool too_far =
        limits_.limit().is_limit() && limits_.cycle_through({demand.source, demand.target}).empty();
    return too_far ? beyond_limits(constraints_) : "no two paths were found that share no risk group";
  }
  std::string route;
  for (const NodeId node : better->route) route += (route.empty() ? "" : " > ") + network_.node(node).id;
  return fmt::format("trapped: its route leaves no disjoint path; take {}, or give no route", route);
}

}  // namespace pcycle
