#include "cycles/neighbour.hpp"

#include "cycles/tuning.hpp"

namespace pcycle {
namespace {

/// The edges of a random walk from a vertex of a cycle to another, on neither the cycle nor itself. It leaves
/// `at` at its end. Empty if it got stuck.
std::vector<int> walk_across(const Graph& graph, const SimpleCycle& cycle, const std::vector<int>& places,
                             VertexId& at, Random& random) {
  const int size = size_of(cycle.edges);
  const int start = places[at];
  std::vector<bool> passed(graph.nodes.size());
  std::vector<int> edges;
  std::vector<Graph::Arc> ways;
  while (edges.empty() || places[at] == off_cycle) {
    passed[at] = true;
    ways.clear();
    for (const Graph::Arc arc : graph.arcs[at]) {
      if (!passed[arc.to] && arc.edge != cycle.edges[start] &&
          arc.edge != cycle.edges[(start + size - 1) % size])
        ways.push_back(arc);
    }
    if (ways.empty()) return {};
    const Graph::Arc way = ways[random.below(size_of(ways))];
    edges.push_back(way.edge);
    at = way.to;
  }
  return edges;
}

}  // namespace

std::optional<SimpleCycle> neighbour_of(const Graph& graph, const SimpleCycle& cycle, Random& random) {
  if (const auto& candidates = graph.candidates)
    return cycle_of_edges(graph, (*candidates)[random.below(size_of(*candidates))]);
  constexpr int draws = 12;
  const std::vector<int> places = places_on(graph, cycle);
  const int size = size_of(cycle.edges);
  for (int draw = 0; draw < draws; ++draw) {
    int from = random.below(size);
    VertexId at = cycle.vertices[from];
    std::vector<int> edges = walk_across(graph, cycle, places, at, random);
    if (edges.empty()) continue;
    int to = places[at];
    if ((2 * ((to - from + size) % size) < size) != (random.unit() < tuning::chance_of_longer_arc))
      std::swap(from, to);
    for (; from != to; from = (from + 1) % size) edges.push_back(cycle.edges[from]);
    SimpleCycle made = cycle_of_edges(graph, edges);
    if (is_allowed(graph, made)) return made;
  }
  return std::nullopt;
}

}  // namespace pcycle
