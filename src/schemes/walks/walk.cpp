#include "schemes/walks/walk.hpp"

#include <utility>

#include "base/shortest_paths.hpp"

namespace pcycle {

Key Walk::key() const {
  const int size = size_of(edges);
  const VertexId lowest = *std::min_element(vertices.begin(), vertices.end());
  Key best;
  for (int start = 0; start < size; ++start) {
    if (vertices[start] != lowest) continue;
    for (const bool forward : {true, false}) {
      Key key{lowest};
      for (int i = 0; i < size; ++i)
        key.push_back(edges[(forward ? start + i : start + size - 1 - i) % size]);
      if (best.empty() || key < best) best = std::move(key);
    }
  }
  return best;
}

Walk walk_of(const Graph& graph, const Key& key) {
  Walk walk;
  VertexId at(key.front());
  for (auto edge = key.begin() + 1; edge != key.end(); ++edge) {
    walk.vertices.push_back(at);
    walk.edges.emplace_back(*edge);
    at = graph.edges[*edge].other_end(at);
  }
  return walk;
}

Walk walk_around(const Graph& graph, VertexId avoided) {
  const VertexId root = graph.arcs[avoided].front().to;
  const ShortestPaths paths(graph.nodes.size(), root, [&](std::size_t at, const auto& step) {
    for (const auto [to, edge] : graph.arcs[at]) {
      if (to != avoided) step(to, graph.edges[edge].cost, edge);
    }
  });
  std::vector<bool> is_ahead(graph.edges.size());
  for (const Graph::Arc neighbour : graph.arcs[avoided]) {
    for (const std::size_t edge : paths.steps_to(neighbour.to)) is_ahead[edge] = true;
  }
  Walk walk;
  std::vector<EdgeId> way_back;
  for (VertexId at = root;;) {
    const auto& arcs = graph.arcs[at];
    const auto onward =
        std::find_if(arcs.begin(), arcs.end(), [&](Graph::Arc arc) { return is_ahead[arc.edge]; });
    if (onward == arcs.end() && way_back.empty()) return walk;
    const EdgeId edge = onward == arcs.end() ? way_back.back() : onward->edge;
    onward == arcs.end() ? way_back.pop_back() : way_back.push_back(edge);
    is_ahead[edge] = false;
    walk.vertices.push_back(at);
    walk.edges.push_back(edge);
    at = graph.edges[edge].other_end(at);
  }
}

WalkMoves::WalkMoves(const Graph& graph) : graph_(graph) {
  for (int start = 0; start < graph.vertex_count(); ++start) {
    const ShortestPaths paths(graph.nodes.size(), start, [&](std::size_t at, const auto& step) {
      for (const auto [to, edge] : graph.arcs[at]) step(to, 1, edge);
    });
    hops_.emplace_back();
    for (const double hops : paths.distances()) hops_.back().push_back(static_cast<int>(hops));
  }
}

/// Adds some steps anywhere, and then steps towards a vertex. It seldom turns back.
bool WalkMoves::wander(Walk& walk, VertexId at, VertexId to, int idle_steps, Random& random) const {
  constexpr int most_steps = 16;
  constexpr double turning_back = 1.2;
  constexpr double noise = 1.5;
  EdgeId last;
  for (int step = 0; step < idle_steps || at != to; ++step) {
    if (step == most_steps) return false;
    std::pair<double, Graph::Arc> best{std::numeric_limits<double>::infinity(), {}};
    for (const Graph::Arc arc : graph_.arcs[at]) {
      const double lot = (step < idle_steps ? 0 : hops_[to][arc.to]) + (arc.edge == last ? turning_back : 0) +
                         noise * random.unit();
      if (lot < best.first) best = {lot, arc};
    }
    walk.vertices.push_back(std::exchange(at, best.second.to));
    walk.edges.push_back(last = best.second.edge);
  }
  return true;
}

/// A few hops give way to a random path.
std::optional<Walk> WalkMoves::neighbour(const Walk& walk, Random& random) const {
  const int size = size_of(walk.edges);
  const int start = random.below(size);
  Walk made = walk;
  std::rotate(made.vertices.begin(), made.vertices.begin() + start, made.vertices.end());
  std::rotate(made.edges.begin(), made.edges.begin() + start, made.edges.end());
  const int kept = size - random.below(std::min(size, random.below(4) == 0 ? size : 5));
  const VertexId from = made.vertices[kept % size];
  made.vertices.resize(kept);
  made.edges.resize(kept);
  if (!wander(made, from, made.vertices.front(), random.below(4), random)) return std::nullopt;
  for (auto edge = made.edges.begin() + kept; edge != made.edges.end(); ++edge) {
    if (std::count(made.edges.begin(), made.edges.end(), *edge) > 2) return std::nullopt;
  }
  return made;
}

}  // namespace pcycle
