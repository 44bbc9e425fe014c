#include "brute_walks.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <variant>

#include "network/ids.hpp"

namespace pcycle::test {
namespace {

/// Units for each pair of ends that one failure has.
using Restored = std::vector<Units>;
/// For each failure, the alternatives.
using Alternatives = std::vector<std::set<Restored>>;

struct WalkFailure {
  std::vector<std::pair<NodeId, NodeId>> ends;
  Restored needed;
  std::set<LinkId> down;
  std::optional<NodeId> node;
};

std::vector<WalkFailure> failures_in(const Network& network) {
  std::map<std::variant<LinkId, NodeId>, std::map<std::pair<NodeId, NodeId>, Units>> cut;
  for (const auto& [source, target, units, nodes, links, service] : network.demands()) {
    for (std::size_t i = 0; i < links.size(); ++i) {
      cut[links[i]][std::minmax(nodes[i], nodes[i + 1])] += units;
      if (i > 0) cut[nodes[i]][std::minmax(nodes[i - 1], nodes[i + 1])] += units;
    }
  }
  std::vector<WalkFailure> failures;
  for (const auto& [failed, needs] : cut) {
    WalkFailure& failure = failures.emplace_back();
    for (const auto& [ends, units] : needs) {
      failure.ends.push_back(ends);
      failure.needed.push_back(units);
    }
    if (const NodeId* const node = std::get_if<NodeId>(&failed)) failure.node = *node;
    for (std::size_t i = 0; i < network.links().size(); ++i) {
      if (failure.node ? touches(network.links()[i], *failure.node) : link_at(i) == std::get<LinkId>(failed))
        failure.down.insert(link_at(i));
    }
  }
  return failures;
}

class WalkCatalogue {
 public:
  WalkCatalogue(const Network& network, bool encircling)
      : network_(network), encircling_(encircling), failures_(failures_in(network)) {
    for (std::size_t start = 0; start < network.nodes().size(); ++start) {
      nodes_ = {node_at(start)};
      extend(0);
    }
  }

  /// Dijkstra's method on what the copies so far can restore.
  [[nodiscard]] double optimum() const {
    Alternatives nothing;
    for (const WalkFailure& failure : failures_) nothing.push_back({Restored(failure.needed.size())});
    std::set<Alternatives> seen;
    for (std::set<std::pair<double, Alternatives>> queue{{0, nothing}};;) {
      const auto [cost, state] = queue.extract(queue.begin()).value();
      if (!seen.insert(state).second) continue;
      std::size_t lacking = 0;
      while (lacking < state.size() && state[lacking].contains(failures_[lacking].needed)) ++lacking;
      if (lacking == state.size()) return cost;
      for (const auto& [gives, more] : cheapest_) {
        if (gives[lacking] != nothing[lacking]) queue.emplace(cost + more, together(state, gives));
      }
    }
  }

 private:
  [[nodiscard]] Alternatives together(const Alternatives& some, const Alternatives& more) const {
    Alternatives all(some.size());
    for (std::size_t failure = 0; failure < all.size(); ++failure) {
      for (const Restored& a : some[failure]) {
        for (Restored b : more[failure]) {
          for (std::size_t i = 0; i < b.size(); ++i)
            b[i] = std::min(a[i] + b[i], failures_[failure].needed[i]);
          all[failure].insert(b);
        }
      }
    }
    return all;
  }

  /// Walks start at their lowest node.
  void extend(double cost) {
    if (nodes_.size() > 1 && nodes_.back() == nodes_.front()) {
      Alternatives gives;
      for (const WalkFailure& failure : failures_) gives.push_back(offers_under(failure));
      double& least = cheapest_.try_emplace(gives, cost).first->second;
      least = std::min(least, cost);
    }
    for (std::size_t i = 0; i < network_.links().size(); ++i) {
      const Link& link = network_.links()[i];
      if (!touches(link, nodes_.back()) || other_end(link, nodes_.back()) < nodes_.front() ||
          std::count(links_.begin(), links_.end(), link_at(i)) == 2)
        continue;
      nodes_.push_back(other_end(link, nodes_.back()));
      links_.push_back(link_at(i));
      extend(cost + link.cost.value());
      nodes_.pop_back();
      links_.pop_back();
    }
  }

  [[nodiscard]] bool encircles(const WalkFailure& failure, NodeId node) const {
    const auto passes = [&](NodeId at) {
      return std::find(nodes_.begin(), nodes_.end(), at) != nodes_.end();
    };
    return !passes(node) && std::all_of(failure.down.begin(), failure.down.end(), [&](LinkId link) {
      return passes(other_end(network_.link(link), node));
    });
  }

  /// Tries each set of arcs that share no pass.
  [[nodiscard]] std::set<Restored> offers_under(const WalkFailure& failure) const {
    std::set<std::pair<unsigned, Restored>> sets{{0, Restored(failure.needed.size())}};
    const bool serves = !encircling_ || !failure.node || encircles(failure, *failure.node);
    for (std::size_t start = 0, size = links_.size(); serves && start < size; ++start) {
      unsigned passes = 0;
      for (std::size_t at = start; at < start + size && !failure.down.contains(links_[at % size]); ++at) {
        passes |= 1U << at % size;
        const std::pair<NodeId, NodeId> ends = std::minmax(nodes_[start], nodes_[at % size + 1]);
        const auto need = std::find(failure.ends.begin(), failure.ends.end(), ends);
        if (need == failure.ends.end()) continue;
        for (auto [taken, restored] : std::set(sets)) {
          ++restored[need - failure.ends.begin()];
          if ((taken & passes) == 0) sets.emplace(taken | passes, restored);
        }
      }
    }
    std::set<Restored> offers;
    for (const auto& [taken, restored] : sets) offers.insert(restored);
    return offers;
  }

  const Network& network_;
  bool encircling_;
  std::vector<WalkFailure> failures_;
  std::vector<NodeId> nodes_;
  std::vector<LinkId> links_;
  std::map<Alternatives, double> cheapest_;
};

}  // namespace

double brute_force_with_walks(const Network& network, bool encircling) {
  return WalkCatalogue(network, encircling).optimum();
}

}  // namespace pcycle::test
