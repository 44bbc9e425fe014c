#include "network/disjoint_paths.hpp"

#include <algorithm>

#include "base/shortest_paths.hpp"
#include "network/ids.hpp"

namespace pcycle {

DisjointPaths::DisjointPaths(const Network& network, const std::vector<double>& weights)
    : out_(2 * network.nodes().size()) {
  for (std::size_t node = 0; node < network.nodes().size(); ++node)
    join(2 * node, 2 * node + 1, 0, std::nullopt);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const Link& link = network.links()[i];
    join(2 * index(link.source) + 1, 2 * index(link.target), weights[i], link_at(i));
    join(2 * index(link.target) + 1, 2 * index(link.source), weights[i], link_at(i));
  }
}

void DisjointPaths::join(std::size_t from, std::size_t to, double weight, std::optional<LinkId> link) {
  out_[from].push_back(arcs_.size());
  arcs_.push_back({to, weight, link});
  out_[to].push_back(arcs_.size());
  arcs_.push_back({from, -weight, link});
}

/// Suurballe and Tarjan's method ("A quick method for finding shortest pairs of disjoint paths", 1984). A
/// pair is the tree of shortest paths, left by a few *detours*. A second search settles the vertices in the
/// order of what their detours add. Each one settled is taken out of the tree, and the arcs between the parts
/// that this makes are the next detours.
class DisjointPaths::Tree {
 public:
  Tree(const DisjointPaths& graph, std::size_t root)
      : arcs_(graph.arcs_),
        out_(graph.out_),
        root_(root),
        tree_(out_.size(), root,
              [&](std::size_t at, const auto& step) {
                for (const std::size_t arc : out_[at]) {
                  if (arc % 2 == 0) step(arcs_[arc].to, arcs_[arc].weight, arc);
                }
              }),
        parts_(out_.size()),
        detours_(out_.size(), root, [&](std::size_t at, const auto& step) { settle(at, step); }) {}

  [[nodiscard]] std::optional<Pair> pair_to(std::size_t end) const {
    if (!detours_.reach(end)) return std::nullopt;
    std::vector<std::size_t> detours = detours_.steps_to(end);
    Pair paths;
    for (auto& path : paths) {
      for (std::size_t at = end; at != root_;) {
        std::size_t arc = tree_.last_step_to(at);
        const auto detour =
            std::find_if(detours.begin(), detours.end(), [&](std::size_t i) { return arcs_[i].to == at; });
        if (detour != detours.end()) {
          arc = *detour;
          detours.erase(detour);
        }
        if (const auto link = arcs_[arc].link) path.push_back(*link);
        at = tail_of(arc);
      }
      std::reverse(path.begin(), path.end());
    }
    return paths;
  }

 private:
  static constexpr int settled = -1;

  [[nodiscard]] std::size_t tail_of(std::size_t arc) const { return arcs_[arc ^ 1U].to; }
  [[nodiscard]] bool is_in_tree(std::size_t arc) const {
    return arcs_[arc].to != root_ && tree_.last_step_to(arcs_[arc].to) == arc;
  }

  /// Each subtree below it becomes a new part. Returns the vertices that have left its old one.
  std::vector<std::size_t> take_out(std::size_t vertex) {
    parts_[vertex] = settled;
    std::vector<std::size_t> moved{vertex};
    for (std::size_t i = 0; i < moved.size(); ++i) {
      for (const std::size_t arc : out_[moved[i]]) {
        const std::size_t child = arcs_[arc].to;
        if (!is_in_tree(arc) || parts_[child] == settled) continue;
        parts_[child] = i == 0 ? ++last_part_ : parts_[moved[i]];
        moved.push_back(child);
      }
    }
    return moved;
  }

  template <class Step>
  void settle(std::size_t vertex, const Step& step) {
    const int old_part = parts_[vertex];
    const int last_old_part = last_part_;
    for (const std::size_t at : take_out(vertex)) {
      for (const std::size_t either_way : out_[at]) {
        const int part = parts_[arcs_[either_way].to];
        const std::size_t arc = either_way - either_way % 2;
        const bool now_parted = part != parts_[at] && (part == old_part || part > last_old_part);
        if (!now_parted || is_in_tree(arc) || !tree_.reach(tail_of(arc))) continue;
        const auto& distances = tree_.distances();
        const std::size_t to = arcs_[arc].to;
        step(to, std::max(0.0, distances[tail_of(arc)] + arcs_[arc].weight - distances[to]), arc);
      }
    }
  }

  const std::vector<Arc>& arcs_;
  const std::vector<std::vector<std::size_t>>& out_;
  std::size_t root_;
  ShortestPaths<> tree_;
  std::vector<int> parts_;  ///< for each vertex
  int last_part_ = 0;
  ShortestPaths<> detours_;
};

std::vector<std::optional<DisjointPaths::Pair>> DisjointPaths::to_each(
    NodeId from, const std::vector<NodeId>& targets) const {
  const Tree tree(*this, 2 * index(from) + 1);
  std::vector<std::optional<Pair>> pairs;
  for (const NodeId to : targets) pairs.push_back(tree.pair_to(2 * index(to)));
  return pairs;
}

}  // namespace pcycle
