#include "schemes/bounds/min_cut.hpp"

namespace pcycle {
namespace {

constexpr double no_room = 1e-7;

bool has(std::span<const int> items, int item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

}  // namespace

std::vector<std::array<std::vector<int>, 2>> splits_of(const std::vector<int>& vertices, int most) {
  const int size = size_of(vertices);
  const bool every_way = size > 0 && size <= most;
  std::vector<std::array<std::vector<int>, 2>> splits(every_way ? (1 << (size - 1)) - 1 : size);
  for (int split = 0; split < size_of(splits); ++split) {
    for (int i = 0; i < size; ++i) {
      const bool first_side = every_way ? (((split + 1) >> i) & 1) != 0 : i == split;
      splits[split][first_side ? 0 : 1].push_back(vertices[i]);
    }
  }
  return splits;
}

CutFinder::CutFinder(const Graph& graph, std::span<const double> capacities)
    : graph_(graph),
      capacities_(capacities),
      flows_(2 * graph.edges.size()),
      seen_in_(graph.nodes.size()),
      back_(graph.nodes.size()) {}

/// Breadth first along edges with room. Returns the target reached, or -1.
int CutFinder::reach_target(std::span<const int> sources, std::span<const int> targets,
                            std::span<const int> down) {
  ++search_;
  reached_.assign(sources.begin(), sources.end());
  for (const int source : sources) seen_in_[source] = search_;
  for (std::size_t i = 0; i < reached_.size(); ++i) {
    const int from = reached_[i];
    steps_ += size_of(graph_.arcs[from]);
    for (const auto [to, edge] : graph_.arcs[from]) {
      if (seen_in_[to] == search_ || capacities_[edge] - flow(from, edge) < no_room || has(down, edge))
        continue;
      seen_in_[to] = search_;
      back_[to] = {VertexId(from), edge};
      if (has(targets, to)) return to;
      reached_.push_back(to);
    }
  }
  return -1;
}

std::optional<std::vector<int>> CutFinder::cut_below(double units, std::span<const int> sources,
                                                     std::span<const int> targets,
                                                     std::span<const int> down) {
  for (const int edge : used_edges_) flow(graph_.edges[edge].a, edge) = flow(graph_.edges[edge].b, edge) = 0;
  used_edges_.clear();
  for (double missing = units; missing > 100 * no_room;) {
    const int target = reach_target(sources, targets, down);
    if (target < 0) {
      std::vector<int> cut;
      for (const int from : reached_) {
        for (const auto [to, edge] : graph_.arcs[from]) {
          if (seen_in_[to] != search_ && !has(down, edge)) cut.push_back(edge);
        }
      }
      std::sort(cut.begin(), cut.end());
      return cut;
    }
    double room = missing;
    for (int at = target; !has(sources, at); at = back_[at].to) {
      room = std::min(room, capacities_[back_[at].edge] - flow(back_[at].to, back_[at].edge));
    }
    for (int at = target; !has(sources, at); at = back_[at].to) {
      flow(back_[at].to, back_[at].edge) += room;
      flow(at, back_[at].edge) -= room;
      used_edges_.push_back(back_[at].edge);
    }
    missing -= room;
  }
  return std::nullopt;
}

}  // namespace pcycle
