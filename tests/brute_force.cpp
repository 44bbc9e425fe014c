#include "brute_force.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <set>

#include "network/ids.hpp"

namespace pcycle::test {
namespace {

/// Units to restore, by the two nodes that switch them.
using Cut = std::map<std::pair<NodeId, NodeId>, Units>;

struct Loop {
  std::vector<NodeId> nodes;
  std::vector<LinkId> links;
  double cost = 0;
};

struct Failure {
  std::variant<LinkId, NodeId> what;
  Cut cut;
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

std::vector<Arc> useful_arcs(const Loop& loop, const Failure& failure) {
  using What = decltype(failure.what);
  std::vector<Arc> arcs;
  const std::size_t size = loop.nodes.size();
  for (std::size_t start = 0; start < size; ++start) {
    unsigned hops = 0;
    for (std::size_t at = start; (at + 1) % size != start; at = (at + 1) % size) {
      const NodeId end = loop.nodes[(at + 1) % size];
      if (What(loop.links[at]) == failure.what || What(end) == failure.what) break;
      hops |= 1U << at;
      const std::pair<NodeId, NodeId> ends = std::minmax(loop.nodes[start], end);
      if (failure.cut.contains(ends)) arcs.emplace_back(ends, hops);
    }
  }
  return arcs;
}

class BruteForce {
 public:
  BruteForce(const Network& network, Protection rule) : rule_(rule) {
    for (unsigned bits = 1; bits < 1U << network.links().size(); ++bits) {
      std::set<LinkId> links;
      for (std::size_t i = 0; i < network.links().size(); ++i) {
        if ((bits >> i & 1U) != 0) links.insert(link_at(i));
      }
      if (const auto loop = loop_of(network, links)) loops_.push_back(*loop);
    }
    std::map<std::variant<LinkId, NodeId>, Cut> cuts;
    for (const Demand& demand : network.demands()) {
      const auto& route = demand.route;
      for (std::size_t i = 1; i < route.size(); ++i) {
        cuts[demand.route_links[i - 1]][std::minmax(route[i - 1], route[i])] += demand.units;
        if (i > 1 && rule != Protection::link)
          cuts[route[i - 1]][std::minmax(route[i - 2], route[i])] += demand.units;
      }
    }
    for (auto& [what, cut] : cuts) {
      std::erase_if(cut, [&, &failed = what](const auto& need) {
        return std::all_of(loops_.begin(), loops_.end(), [&](const Loop& loop) {
          return useful_arcs(loop, {failed, {need}}).empty();
        });
      });
      failures_.push_back({what, cut});
    }
  }

  double optimum() {
    search(0);
    return best_;
  }

 private:
  /// Everything that can be left of a cut once one more copy has done what it can.
  void restore(const std::vector<Arc>& arcs, std::size_t next, unsigned taken, const Cut& cut,
               std::set<Cut>& outcomes) const {
    outcomes.insert(cut);
    for (std::size_t i = next; i < arcs.size(); ++i) {
      const bool second_segment = taken != 0 && arcs[next - 1].first != arcs[i].first;
      if ((arcs[i].second & taken) != 0 || !cut.contains(arcs[i].first) ||
          (second_segment && rule_ == Protection::node_single))
        continue;
      Cut left = cut;
      if (--left[arcs[i].first] == 0) left.erase(arcs[i].first);
      restore(arcs, i + 1, taken | arcs[i].second, left, outcomes);
    }
  }

  [[nodiscard]] bool survives(const Failure& failure) const {
    std::set<Cut> outcomes{failure.cut};
    for (const std::size_t loop : chosen_) {
      const std::vector<Arc> arcs = useful_arcs(loops_[loop], failure);
      for (const Cut& cut : std::set(outcomes)) restore(arcs, 0, 0, cut, outcomes);
    }
    return outcomes.contains({});
  }

  void search(double cost) {
    if (cost >= best_ || !seen_.insert(chosen_).second) return;
    const auto lost = std::find_if_not(failures_.begin(), failures_.end(),
                                       [&](const Failure& failure) { return survives(failure); });
    if (lost == failures_.end()) {
      best_ = cost;
      return;
    }
    Units units = 0;
    for (const auto& need : lost->cut) units += need.second;
    for (std::size_t loop = 0; loop < loops_.size(); ++loop) {
      if (useful_arcs(loops_[loop], *lost).empty() || static_cast<Units>(chosen_.count(loop)) >= units)
        continue;
      const auto added = chosen_.insert(loop);
      search(cost + loops_[loop].cost);
      chosen_.erase(added);
    }
  }

  Protection rule_;
  std::vector<Loop> loops_;
  std::vector<Failure> failures_;
  std::multiset<std::size_t> chosen_;
  std::set<std::multiset<std::size_t>> seen_;
  double best_ = std::numeric_limits<double>::infinity();
};

}  // namespace

double brute_force_optimum(const Network& network, Protection rule) {
  return BruteForce(network, rule).optimum();
}

}  // namespace pcycle::test
