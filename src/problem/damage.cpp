#include "problem/damage.hpp"

#include "base/containers.hpp"
#include "network/ids.hpp"

namespace pcycle {

DamageSurvey::DamageSurvey(const Network& routed, const Constraints& constraints)
    : network_(routed),
      hops_(adjacency(routed)),
      limits_(routed, constraints),
      beyond_(beyond_limits(constraints)),
      along_(routed.links().size()) {
  for (std::size_t demand = 0; demand < routed.demands().size(); ++demand) {
    const auto& links = routed.demands()[demand].route_links;
    for (std::size_t place = 0; place < links.size(); ++place)
      along_[index(links[place])].emplace_back(demand, place);
  }
}

/// The cheapest that is left. Empty if there is none.
std::vector<LinkId> DamageSurvey::path(NodeId from, NodeId to, std::span<const NodeId> avoided) const {
  const auto expand = [&](std::size_t at, const auto& step) {
    for (const auto [next, link] : hops_[at]) {
      if (place_in(down_, link) < 0 && std::find(avoided.begin(), avoided.end(), next) == avoided.end())
        step(index(next), network_.link(link).cost.value(), index(link));
    }
  };
  std::vector<LinkId> links;
  for (const std::size_t link :
       ShortestPaths(hops_.size(), index(from), expand, index(to)).steps_to(index(to)))
    links.push_back(link_at(link));
  return links;
}

/// A cycle is sure to pass both ends of a run only if some path between them avoids its inner nodes. If none
/// does, the run is split: at the first inner node that every path passes, or else at the first that one can
/// reach. So it is too if no cycle within the limits passes both ends.
void DamageSurvey::split(Run run, Cure& cure) {
  const NodeId from = run.nodes.front();
  const NodeId to = run.nodes.back();
  const auto inner = run.nodes.subspan(1, run.links.size() - 1);
  const auto is_reached = [&](NodeId node) { return !path(from, node, {}).empty(); };
  auto at = inner.end();
  if (std::vector<LinkId> cycle = path(from, to, inner); cycle.empty()) {
    at = std::find_if(inner.begin(), inner.end(), [&](NodeId node) {
      return path(from, to, {&node, 1}).empty();
    });
  } else {
    const auto same = std::find_if(gaps_.begin(), gaps_.end(), [&](const Gap& gap) {
      return pair_key(gap.a, gap.b) == pair_key(from, to);
    });
    const std::size_t gap = same - gaps_.begin();
    if (same == gaps_.end()) {
      const auto [a, b] = std::minmax(from, to);
      cycle.insert(cycle.end(), run.links.begin(), run.links.end());
      gaps_.push_back({a, b, 0, limits_.allow(cycle) ? cycle : limits_.cycle_around(a, b, down_)});
    }
    if (!gaps_[gap].cycle.empty()) return cure.gaps.push_back(gap);
  }
  if (at == inner.end()) at = std::find_if(inner.begin(), inner.end(), is_reached);
  if (at == inner.end()) {
    cure.why_not = beyond_;
    return;
  }
  const std::size_t place = 1 + (at - inner.begin());
  split(run.between(0, place), cure);
  split(run.between(place, run.links.size()), cure);
}

/// A run is read from its lower end, so that both directions are split alike.
const DamageSurvey::Cure& DamageSurvey::cure_for(Run run) {
  std::vector<LinkId> links(run.links.begin(), run.links.end());
  const bool backwards = run.nodes.back() < run.nodes.front();
  if (backwards) std::reverse(links.begin(), links.end());
  const auto [known, fresh] = cures_.try_emplace(std::move(links));
  Cure& cure = known->second;
  if (!fresh) return cure;
  std::vector<NodeId> nodes(run.nodes.begin(), run.nodes.end());
  if (backwards) std::reverse(nodes.begin(), nodes.end());
  if (path(nodes.front(), nodes.back(), {}).empty()) {
    cure.why_not = cut_off;
  } else {
    split({nodes, known->first}, cure);
  }
  return cure;
}

Damage DamageSurvey::damage_of(const std::vector<LinkId>& down) {
  down_ = down;
  gaps_.clear();
  cures_.clear();
  std::vector<std::pair<std::size_t, std::size_t>> hits;
  for (const LinkId link : down) {
    const auto middle = hits.insert(hits.end(), along_[index(link)].begin(), along_[index(link)].end());
    std::inplace_merge(hits.begin(), middle, hits.end());
  }
  Damage damage;
  std::vector<NodeId> islands;
  for (auto hit = hits.begin(); hit != hits.end();) {
    const std::size_t number = hit->first;
    const Demand& demand = network_.demands()[number];
    const std::size_t earlier_cuts = damage.cuts.size();
    std::string why_not;
    while (hit != hits.end() && hit->first == number) {
      const std::size_t first = hit->second;
      std::size_t last = first;
      for (; hit != hits.end() && *hit == std::pair(number, last); ++hit) ++last;
      const Cure& cure = cure_for(Run{demand.route, demand.route_links}.between(first, last));
      for (const std::size_t gap : cure.gaps) damage.cuts.push_back({number, gap});
      if (why_not.empty()) why_not = cure.why_not;
    }
    if (why_not.empty()) continue;
    damage.cuts.resize(earlier_cuts);
    if (why_not == cut_off && islands.empty()) islands = components(hops_, down);
    if (why_not == cut_off && islands[index(demand.source)] == islands[index(demand.target)])
      why_not = "its route passes nodes that are cut off";
    damage.losses.push_back({number, std::move(why_not)});
  }
  for (const auto [demand, gap] : damage.cuts) gaps_[gap].units += network_.demands()[demand].units;
  damage.gaps = std::move(gaps_);
  return damage;
}

}  // namespace pcycle
