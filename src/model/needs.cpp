#include "model/needs.hpp"

#include <map>

#include "base/containers.hpp"

namespace pcycle {

/// The damage of one failure, while it is worked out. A *run* is a longest stretch of a route whose links are
/// all down. Many demands have the same run, so each run is judged once.
class DamageSurvey::Case {
 public:
  Case(const DamageSurvey& survey, FailureId id)
      : survey_(survey), network_(survey.network_), id_(id), failure_(survey.failures_[id]) {}

  Damage damage() {
    const std::vector<Hit> hits = survey_.hits_of(failure_);
    std::vector<LinkId> links;
    for (auto hit = hits.begin(); hit != hits.end();) {
      const std::uint32_t number = hit->demand;
      if ((survey_.drops_any_ || !failure_.too_slow.empty()) && !failure_.restores(network_, number)) {
        damage_.dropped.push_back(number);
        while (hit != hits.end() && hit->demand == number) ++hit;
        continue;
      }
      const std::size_t earlier_cuts = damage_.cuts.size();
      const Verdict* hopeless = nullptr;
      while (hit != hits.end() && hit->demand == number) {
        const std::uint32_t first = hit->place;
        for (links.clear(); hit != hits.end() && hit->demand == number && hit->place == first + links.size();
             ++hit)
          links.push_back(hit->link);
        const auto [known, fresh] = verdicts_.try_emplace(links);
        const Demand& demand = network_.demands()[number];
        if (fresh)
          known->second =
              verdict_on(Run{demand.route, demand.route_links}.between(first, first + links.size()));
        const Verdict& verdict = known->second;
        for (const std::size_t need : verdict.needs) damage_.cuts.push_back({number, need});
        if (hopeless == nullptr && !verdict.why_not.empty()) hopeless = &verdict;
      }
      if (hopeless == nullptr) continue;
      damage_.cuts.resize(earlier_cuts);
      lose(number, *hopeless);
    }
    for (const auto [demand, need] : damage_.cuts) damage_.needs[need].units += survey_.units_[demand];
    put_in_order(needs_, damage_.needs, damage_.cuts, &Damage::Cut::need);
    put_in_order(losses_, damage_.losses, damage_.lost, &Damage::LostDemand::loss);
    return std::move(damage_);
  }

 private:
  /// It has one node more than links.
  struct Run {
    std::span<const NodeId> nodes;
    std::span<const LinkId> links;

    [[nodiscard]] Run between(std::size_t first, std::size_t last) const {
      return {nodes.subspan(first, last - first + 1), links.subspan(first, last - first)};
    }
    [[nodiscard]] NodePair ends() const { return std::minmax(nodes.front(), nodes.back()); }
  };
  /// The needs that a run comes to, or why it cannot be restored.
  struct Verdict {
    NodePair ends{};
    std::vector<std::size_t> needs{};
    std::string_view why_not{};
  };

  /// Sorts items by their keys, and renumbers what refers to them.
  template <class Key, class Item, class Reference>
  static void put_in_order(const std::map<Key, std::size_t>& places, std::vector<Item>& items,
                           std::vector<Reference>& references, std::size_t Reference::*number) {
    std::vector<Item> sorted;
    std::vector<std::size_t> numbers(items.size());
    for (const auto& [key, place] : places) {
      numbers[place] = sorted.size();
      sorted.push_back(std::move(items[place]));
    }
    items = std::move(sorted);
    for (Reference& reference : references) reference.*number = numbers[reference.*number];
  }

  Verdict verdict_on(Run run) {
    Verdict verdict{run.ends()};
    if (failure_.node && !survey_.fails_nodes_) {
      verdict.why_not = "the rule protects links only";
    } else if (!failure_.listed) {
      verdict.why_not = survey_.why_not(run.ends(), run.links.front(), run.links.back());
      const bool was_searched = verdict.why_not.empty() && survey_.cycles_.limit().is_limit();
      if (verdict.why_not.empty())
        add_need(run, was_searched ? survey_.cycles_.cycle_through(run.ends()) : std::vector<LinkId>(),
                 verdict);
    } else if (path(run.nodes.front(), run.nodes.back(), {}).empty()) {
      verdict.why_not = cut_off;
    } else if (run.nodes.front() < run.nodes.back()) {
      split(run, verdict);
    } else {  // both directions are split alike
      const std::vector<NodeId> nodes(run.nodes.rbegin(), run.nodes.rend());
      const std::vector<LinkId> links(run.links.rbegin(), run.links.rend());
      split({nodes, links}, verdict);
    }
    return verdict;
  }

  void add_need(Run run, std::vector<LinkId> cycle, Verdict& verdict) {
    const auto [place, fresh] = needs_.try_emplace(run.ends(), damage_.needs.size());
    if (fresh) damage_.needs.push_back({run.ends(), 0, run.links.front(), std::move(cycle)});
    verdict.needs.push_back(place->second);
  }

  /// A cycle is sure to pass both ends of a run only if some path between them avoids its inner nodes. If
  /// none does, the run is split: at the first inner node that every path passes, or else at the first that
  /// one can reach. So it is too if no cycle within the limits passes both ends. The lack of a candidate
  /// splits nothing, or a design of candidates could cost less than the optimum over all cycles.
  void split(Run run, Verdict& verdict) {
    const NodeId from = run.nodes.front();
    const NodeId to = run.nodes.back();
    const auto inner = run.nodes.subspan(1, run.links.size() - 1);
    auto at = inner.end();
    if (std::vector<LinkId> cycle = path(from, to, inner); cycle.empty()) {
      at = std::find_if(inner.begin(), inner.end(), [&](NodeId node) {
        return path(from, to, {&node, 1}).empty();
      });
    } else {
      cycle.insert(cycle.end(), run.links.begin(), run.links.end());
      const auto allowed = [&](const CycleFinder& cycles) {
        return cycles.allow(cycle) ? cycle : cycles.cycle_around(run.ends(), failure_.links);
      };
      if (auto found = allowed(survey_.cycles_); !found.empty())
        return add_need(run, std::move(found), verdict);
      if (survey_.any_cycles_ && !allowed(*survey_.any_cycles_).empty()) {
        verdict.why_not = survey_.beyond_;
        return;
      }
    }
    if (at == inner.end())
      at = std::find_if(inner.begin(), inner.end(),
                        [&](NodeId node) { return !path(from, node, {}).empty(); });
    if (at == inner.end()) {
      verdict.why_not = survey_.beyond_;
      return;
    }
    const std::size_t place = 1 + (at - inner.begin());
    split(run.between(0, place), verdict);
    split(run.between(place, run.links.size()), verdict);
  }

  /// The cheapest that is left. Empty if there is none.
  [[nodiscard]] std::vector<LinkId> path(NodeId from, NodeId to, std::span<const NodeId> avoided) const {
    const auto expand = [&](std::size_t at, const auto& step) {
      for (const auto [next, link] : survey_.hops_[at]) {
        if (!failure_.takes_down(link) && std::find(avoided.begin(), avoided.end(), next) == avoided.end())
          step(index(next), network_.link(link).cost.value(), index(link));
      }
    };
    return links_at(ShortestPaths(survey_.hops_.size(), index(from), expand, index(to)).steps_to(index(to)));
  }

  void lose(std::size_t number, const Verdict& verdict) {
    const Demand& demand = network_.demands()[number];
    std::string_view reason = verdict.why_not;
    if (reason == cut_off && islands_.empty()) islands_ = components(survey_.hops_, failure_.links);
    if (reason == cut_off && islands_[index(demand.source)] == islands_[index(demand.target)])
      reason = "its route passes nodes that are cut off";
    const NodePair ends = failure_.listed ? NodePair() : verdict.ends;
    const auto [place, fresh] = losses_.try_emplace({ends, reason}, damage_.losses.size());
    if (fresh) damage_.losses.push_back({id_, ends, 0, std::string(reason)});
    if (!failure_.has_end_of(demand)) damage_.losses[place->second].units += demand.units;
    damage_.lost.push_back({number, place->second});
  }

  const DamageSurvey& survey_;
  const Network& network_;
  FailureId id_;
  const Failure& failure_;
  std::map<std::vector<LinkId>, Verdict> verdicts_;  ///< by a run's links
  // Places in the damage's lists.
  std::map<NodePair, std::size_t> needs_;
  std::map<std::pair<NodePair, std::string_view>, std::size_t> losses_;
  std::vector<NodeId> islands_;
  Damage damage_;
};

DamageSurvey::DamageSurvey(const Network& routed, const Failures& failures, const Rule& rule,
                           const Constraints& constraints)
    : network_(routed),
      failures_(failures),
      fails_nodes_(rule.fails_nodes()),
      hops_(adjacency(routed)),
      blocks_(routed),
      cycles_(routed, constraints),
      beyond_(beyond_limits(constraints)),
      along_(routed.links().size()) {
  if (cycles_.candidates()) any_cycles_.emplace(routed, size_limits_of(constraints));
  for (const Demand& demand : routed.demands()) {
    const auto number = static_cast<std::uint32_t>(units_.size());
    units_.push_back(demand.units);
    drops_any_ = drops_any_ || !is_protected(demand);
    for (std::uint32_t place = 0; place < demand.route_links.size(); ++place)
      along_[index(demand.route_links[place])].push_back({number, place, demand.route_links[place]});
  }
}

Damage DamageSurvey::damage_of(FailureId id) const { return Case(*this, id).damage(); }

/// In order, and without those of demands that start or end at a failed node.
std::vector<DamageSurvey::Hit> DamageSurvey::hits_of(const Failure& failure) const {
  std::vector<Hit> hits;
  for (const LinkId link : failure.links) {
    const auto middle = hits.insert(hits.end(), along_[index(link)].begin(), along_[index(link)].end());
    std::inplace_merge(hits.begin(), middle, hits.end());
  }
  if (!failure.node) return hits;
  std::vector<Hit> passing;  // a route that passes the node has two of its links
  for (std::size_t i = 1; i < hits.size(); ++i) {
    if (hits[i - 1].demand == hits[i].demand) passing.insert(passing.end(), {hits[i - 1], hits[i]});
  }
  return passing;
}

std::vector<std::size_t> DamageSurvey::demands_cut_by(FailureId id) const {
  std::vector<std::size_t> demands;
  for (const auto& [demand, place, link] : hits_of(failures_[id])) {
    if (demands.empty() || demands.back() != demand) demands.push_back(demand);
  }
  return demands;
}

std::string_view DamageSurvey::why_not(NodePair ends, LinkId first, LinkId last) const {
  if (blocks_.block_of(first) != blocks_.block_of(last)) return "cut node";
  if (blocks_.is_bridge(first)) return "bridge";
  const bool too_far = cycles_.limit().is_limit() && cycles_.cycle_through(ends).empty();
  return too_far ? std::string_view(beyond_) : "";
}

}  // namespace pcycle
