#include "brute_force.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "network/ids.hpp"
#include "network/routing.hpp"

namespace pcycle::test {
namespace {

/// Units to restore, by the two nodes that switch them.
using Cut = std::map<std::pair<NodeId, NodeId>, Units>;

struct Loop {
  std::vector<NodeId> nodes;
  std::vector<LinkId> links;
  double cost = 0;
};

struct Breakdown {
  std::variant<LinkId, NodeId, std::set<LinkId>> what;
  Cut cut;

  [[nodiscard]] bool takes_down(LinkId link) const {
    const auto* links = std::get_if<std::set<LinkId>>(&what);
    return links != nullptr ? links->contains(link) : what == decltype(what)(link);
  }
};

/// The cycle that a set of links forms, if it forms exactly one.
std::optional<Loop> loop_of(const Network& network, std::set<LinkId> left) {
  Loop loop;
  NodeId at = network.link(*left.begin()).source;
  while (!left.empty()) {
    const auto next = std::find_if(left.begin(), left.end(), [&](LinkId id) {
      return network.link(id).source == at || network.link(id).target == at;
    });
    if (next == left.end() || std::count(loop.nodes.begin(), loop.nodes.end(), at) > 0) return std::nullopt;
    loop.nodes.push_back(at);
    loop.links.push_back(*next);
    loop.cost += network.link(*next).cost.value();
    at = other_end(network.link(*next), at);
    left.erase(next);
  }
  return at == loop.nodes.front() ? std::optional(loop) : std::nullopt;
}

/// An arc that survives a failure: its ends, and a bit for each hop.
using Arc = std::pair<std::pair<NodeId, NodeId>, unsigned>;

std::vector<Arc> useful_arcs(const Loop& loop, const Breakdown& failure) {
  using What = decltype(failure.what);
  std::vector<Arc> arcs;
  const std::size_t size = loop.nodes.size();
  for (std::size_t start = 0; start < size; ++start) {
    unsigned hops = 0;
    for (std::size_t at = start; (at + 1) % size != start; at = (at + 1) % size) {
      const NodeId end = loop.nodes[(at + 1) % size];
      if (failure.takes_down(loop.links[at]) || What(end) == failure.what) break;
      hops |= 1U << at;
      const std::pair<NodeId, NodeId> ends = std::minmax(loop.nodes[start], end);
      if (failure.cut.contains(ends)) arcs.emplace_back(ends, hops);
    }
  }
  return arcs;
}

/// The nodes that switch for a run, from its first to its last. Empty if its ends are cut apart.
std::vector<NodeId> switching_nodes(const Network& network, const Breakdown& failure,
                                    std::vector<NodeId> run) {
  const auto paths_to = [&](NodeId target) {
    auto paths = all_routes(network, run.front(), target);
    std::erase_if(paths, [&](const Demand& path) {
      return std::ranges::any_of(path.route_links, [&](LinkId link) { return failure.takes_down(link); });
    });
    return paths;
  };
  const std::vector<Demand> paths = paths_to(run.back());
  if (paths.empty()) return {};
  const std::span inner(run.begin() + 1, run.end() - 1);
  if (std::ranges::any_of(paths, [&](const Demand& path) {
        return std::ranges::find_first_of(path.route, inner) == path.route.end();
      }))
    return {run.front(), run.back()};
  auto at = std::ranges::find_if(inner, [&](NodeId node) {
    return std::ranges::all_of(paths,
                               [&](const Demand& path) { return std::ranges::count(path.route, node) > 0; });
  });
  if (at == inner.end())
    at = std::ranges::find_if(inner, [&](NodeId node) { return !paths_to(node).empty(); });
  const auto middle = run.begin() + 1 + (at - inner.begin());
  std::vector<NodeId> nodes = switching_nodes(network, failure, {run.begin(), middle + 1});
  const std::vector<NodeId> rest = switching_nodes(network, failure, {middle, run.end()});
  nodes.insert(nodes.end(), rest.begin() + 1, rest.end());
  return nodes;
}

class BruteForce {
 public:
  BruteForce(const Network& network, Protection rule, const Constraints& limits = {}) : rule_(rule) {
    for (const Link& link : network.links()) room_.push_back(link.capacity.value_or(1000));
    for (unsigned bits = 1; bits < 1U << network.links().size(); ++bits) {
      std::set<LinkId> links;
      for (std::size_t i = 0; i < network.links().size(); ++i) {
        if ((bits >> i & 1U) != 0) links.insert(link_at(i));
      }
      double km = 0;
      for (const LinkId link : links) km += network.link(link).length_km.value_or(0);
      if (std::ssize(links) > limits.max_hops.value_or(1000) || km > limits.max_km.value_or(km)) continue;
      const auto is_this = [&](const Cycle& cycle) {
        return std::ranges::is_permutation(cycle.links, links);
      };
      if (!limits.candidates.empty() && std::ranges::none_of(limits.candidates, is_this)) continue;
      if (const auto loop = loop_of(network, links)) loops_.push_back(*loop);
    }
    std::map<decltype(Breakdown::what), Cut> cuts;
    for (const Demand& demand : network.demands()) {
      const auto& route = demand.route;
      for (std::size_t i = 1; i < route.size(); ++i) {
        room_[index(demand.route_links[i - 1])] -= demand.units;
        cuts[demand.route_links[i - 1]][std::minmax(route[i - 1], route[i])] += demand.units;
        if (i > 1 && rule != Protection::link)
          cuts[route[i - 1]][std::minmax(route[i - 2], route[i])] += demand.units;
      }
    }
    for (auto& [what, cut] : cuts) {
      exposure_ += std::erase_if(cut, [&, &failed = what](const auto& need) {
        return !can_restore({failed, {need}});
      });
      failures_.push_back({what, cut});
    }
    for (const RiskGroup& group : limits.srlg) hold_to(network, {group.links.begin(), group.links.end()});
    for (std::size_t a = 0; limits.dual && a < network.links().size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) hold_to(network, {link_at(a), link_at(b)});
    }
  }

  /// The cuts that no allowed cycle can restore.
  [[nodiscard]] std::size_t exposure() const { return exposure_; }

  double optimum(const std::vector<Cycle>& kept = {}, std::size_t most_distinct = 1000) {
    most_distinct_ = most_distinct;
    search(choose(kept));
    return best_;
  }

  std::map<std::size_t, std::pair<Units, Units>> shortfalls(const std::vector<Cycle>& cycles) {
    choose(cycles);
    std::map<std::size_t, std::pair<Units, Units>> found;
    for (const Breakdown& failure : failures_) {
      Units least = units_in(failure.cut);
      for (const Cut& left : outcomes_of(failure)) least = std::min(least, units_in(left));
      const auto* link = std::get_if<LinkId>(&failure.what);
      const std::size_t number =
          link != nullptr ? index(*link) : room_.size() + index(std::get<NodeId>(failure.what));
      if (least > 0) found[number] = {units_in(failure.cut), units_in(failure.cut) - least};
    }
    return found;
  }

 private:
  static Units units_in(const Cut& cut) {
    Units units = 0;
    for (const auto& need : cut) units += need.second;
    return units;
  }

  /// Returns their cost.
  double choose(const std::vector<Cycle>& cycles) {
    double cost = 0;
    for (const Cycle& cycle : cycles) {
      const auto loop = std::find_if(loops_.begin(), loops_.end(), [&](const Loop& each) {
        return std::ranges::is_permutation(each.links, cycle.links);
      });
      for (Units copy = 0; copy < cycle.copies; ++copy)
        cost += loops_[*chosen_.insert(loop - loops_.begin())].cost;
    }
    return cost;
  }
  [[nodiscard]] bool can_restore(const Breakdown& failure) const {
    return std::ranges::any_of(loops_, [&](const Loop& loop) { return !useful_arcs(loop, failure).empty(); });
  }

  void hold_to(const Network& network, const std::set<LinkId>& links) {
    Breakdown failure{links, {}};
    for (const Demand& demand : network.demands()) {
      Cut with_it = failure.cut;
      bool lost = false;
      for (std::size_t first = 0, last = 0; first < demand.route_links.size(); first = ++last) {
        while (last < demand.route_links.size() && links.contains(demand.route_links[last])) ++last;
        if (first == last) continue;
        const auto stretch = std::span(demand.route).subspan(first, last + 1 - first);
        std::vector<NodeId> run(stretch.begin(), stretch.end());
        if (run.back() < run.front()) std::ranges::reverse(run);
        const std::vector<NodeId> nodes = switching_nodes(network, failure, run);
        lost = lost || nodes.empty();
        for (std::size_t i = 1; i < nodes.size(); ++i) {
          const std::pair<NodeId, NodeId> ends = std::minmax(nodes[i - 1], nodes[i]);
          with_it[ends] += demand.units;
          lost = lost || !can_restore({links, {{ends, 1}}});
        }
      }
      if (!lost) failure.cut = with_it;
      exposure_ += lost ? 1 : 0;
    }
    failures_.push_back(failure);
  }

  /// Everything that can be left of a cut once one more copy has done what it can.
  static void restore(const std::vector<Arc>& arcs, bool mixes, std::size_t next, unsigned taken,
                      const Cut& cut, std::set<Cut>& outcomes) {
    outcomes.insert(cut);
    for (std::size_t i = next; i < arcs.size(); ++i) {
      const bool second_segment = taken != 0 && arcs[next - 1].first != arcs[i].first;
      if ((arcs[i].second & taken) != 0 || !cut.contains(arcs[i].first) || (second_segment && !mixes))
        continue;
      Cut left = cut;
      if (--left[arcs[i].first] == 0) left.erase(arcs[i].first);
      restore(arcs, mixes, i + 1, taken | arcs[i].second, left, outcomes);
    }
  }

  [[nodiscard]] bool survives(const Breakdown& failure) const { return outcomes_of(failure).contains({}); }

  [[nodiscard]] std::set<Cut> outcomes_of(const Breakdown& failure) const {
    const bool mixes = rule_ != Protection::node_single || !std::holds_alternative<NodeId>(failure.what);
    std::set<Cut> outcomes{failure.cut};
    for (const std::size_t loop : chosen_) {
      const std::vector<Arc> arcs = useful_arcs(loops_[loop], failure);
      for (const Cut& cut : std::set(outcomes)) restore(arcs, mixes, 0, 0, cut, outcomes);
    }
    return outcomes;
  }

  void search(double cost) {
    if (cost >= best_ || !seen_.insert(chosen_).second) return;
    std::vector<Units> left = room_;
    for (const std::size_t loop : chosen_) {
      for (const LinkId link : loops_[loop].links) --left[index(link)];
    }
    if (std::ranges::min(left) < 0 || std::set(chosen_.begin(), chosen_.end()).size() > most_distinct_)
      return;
    const auto lost = std::find_if_not(failures_.begin(), failures_.end(),
                                       [&](const Breakdown& failure) { return survives(failure); });
    if (lost == failures_.end()) {
      best_ = cost;
      return;
    }
    const Units units = units_in(lost->cut);
    for (std::size_t loop = 0; loop < loops_.size(); ++loop) {
      if (useful_arcs(loops_[loop], *lost).empty() || static_cast<Units>(chosen_.count(loop)) >= units)
        continue;
      const auto added = chosen_.insert(loop);
      search(cost + loops_[loop].cost);
      chosen_.erase(added);
    }
  }

  Protection rule_;
  std::vector<Units> room_;
  std::size_t exposure_ = 0;
  std::size_t most_distinct_ = 0;
  std::vector<Loop> loops_;
  std::vector<Breakdown> failures_;
  std::multiset<std::size_t> chosen_;
  std::set<std::multiset<std::size_t>> seen_;
  double best_ = std::numeric_limits<double>::infinity();
};

/// One unit on each route that a demand may take.
std::vector<Demand> allowed_routes(const Network& network, const Demand& shortest, const Options& options) {
  std::map<std::size_t, std::vector<Demand>> by_exposure;
  for (const Demand& unit : all_routes(network, shortest.source, shortest.target)) {
    if (unit.route_links.size() > shortest.route_links.size() + options.constraints.detour.value_or(0))
      continue;
    const Network alone("", network.nodes(), network.links(), {unit});
    by_exposure[BruteForce(alone, options.protect, options.constraints).exposure()].push_back(unit);
  }
  return by_exposure.begin()->second;
}

}  // namespace

std::vector<Demand> all_routes(const Network& network, NodeId source, NodeId target) {
  std::vector<Demand> open{{source, target, 1, {source}}};
  std::vector<Demand> found;
  while (!open.empty()) {
    const Demand path = open.back();
    open.pop_back();
    for (std::size_t i = 0; i < network.links().size(); ++i) {
      const NodeId next = other_end(network.links()[i], path.route.back());
      if (!joins(network.links()[i], path.route.back(), next) || std::ranges::count(path.route, next) > 0)
        continue;
      Demand& longer = (next == target ? found : open).emplace_back(path);
      longer.route.push_back(next);
      longer.route_links.push_back(link_at(i));
    }
  }
  return found;
}

double brute_force_optimum(const Network& network, const Options& options) {
  const Network shortest = routed(network, Cost::file);
  const std::vector<Cycle> kept = options.keep != nullptr ? options.keep->cycles : std::vector<Cycle>();
  std::vector<std::vector<Demand>> choices;  // for each unit
  for (Demand demand : shortest.demands()) {
    const Units units = std::exchange(demand.units, 1);
    choices.insert(
        choices.end(), units,
        options.constraints.detour ? allowed_routes(shortest, demand, options) : std::vector{demand});
  }
  if (options.keep != nullptr) choices.front() = options.keep->network.demands();
  double best = std::numeric_limits<double>::infinity();
  std::vector<Demand> units;
  const std::function<void(double)> choose = [&](double working) {
    if (working >= best) return;
    if (units.size() == choices.size()) {
      const Network chosen("", network.nodes(), network.links(), units);
      best = std::min(best, working + BruteForce(chosen, options.protect, options.constraints).optimum(kept));
      return;
    }
    for (const Demand& unit : choices[units.size()]) {
      double cost = 0;
      for (const LinkId link : unit.route_links)
        cost += options.constraints.detour ? network.link(link).cost.value() : 0;
      units.push_back(unit);
      choose(working + cost);
      units.pop_back();
    }
  };
  choose(0);
  return best;
}

std::map<std::size_t, std::pair<Units, Units>> brute_force_shortfalls(const Network& network, Protection rule,
                                                                      const std::vector<Cycle>& cycles) {
  return BruteForce(network, rule).shortfalls(cycles);
}

std::size_t brute_force_fewest_cycles(const Network& network, double budget) {
  std::size_t distinct = 0;
  while (BruteForce(network, Protection::node).optimum({}, distinct) > budget) ++distinct;
  return distinct;
}

double brute_force_optimum(const Network& network, Protection rule) {
  return BruteForce(network, rule).optimum();
}

}  // namespace pcycle::test
