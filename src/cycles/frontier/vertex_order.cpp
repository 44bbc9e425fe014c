#include "cycles/frontier/vertex_order.hpp"

#include <cmath>
#include <tuple>
#include <unordered_set>

namespace pcycle {
namespace {

// How the work of a frontier search grows with each vertex of the frontier, and with each vertex just beyond
// it.
constexpr double frontier_growth = 3.0;
constexpr double beyond_growth = 1.6;

/// A start of an order.
struct Prefix {
  std::vector<char> reached;
  std::vector<int> waiting;  ///< for each vertex, its neighbours not yet reached
  std::vector<int> beyond;   ///< not reached, but next to one that is
  int frontier = 0;
  int width = 0;
  double work = 0;
  std::uint64_t hash = 0;
};

struct Step {
  double rank;
  int prefix;
  int vertex;
  int frontier;
  double work;
};

Step step_to(const std::vector<std::vector<int>>& neighbours, const Prefix& prefix, int index, int vertex) {
  int frontier = prefix.frontier + (prefix.waiting[vertex] > 0 ? 1 : 0);
  int beyond = std::max(size_of(prefix.beyond) - 1, 0);
  for (const int next : neighbours[vertex]) {
    if (prefix.reached[next] != 0) {
      frontier -= prefix.waiting[next] == 1 ? 1 : 0;
    } else {
      beyond += prefix.waiting[next] == size_of(neighbours[next]) ? 1 : 0;
    }
  }
  const double here =
      std::exp(frontier * std::log(frontier_growth) + std::min(beyond, 99) * std::log(beyond_growth));
  // A wide frontier will not shrink at once, so it counts for several steps to come.
  constexpr double steps_ahead = 4;
  return {prefix.work + steps_ahead * here, index, vertex, frontier, prefix.work + here};
}

Prefix extended(const std::vector<std::vector<int>>& neighbours, Prefix prefix, const Step& step) {
  prefix.reached[step.vertex] = 1;
  std::erase(prefix.beyond, step.vertex);
  for (const int next : neighbours[step.vertex]) {
    if (prefix.waiting[next]-- == size_of(neighbours[next]) && prefix.reached[next] == 0)
      prefix.beyond.push_back(next);
  }
  prefix.frontier = step.frontier;
  prefix.width = std::max(prefix.width, step.frontier);
  prefix.work = step.work;
  return prefix;
}

}  // namespace

std::vector<std::vector<int>> neighbours_in(const Graph& graph) {
  std::vector<std::vector<int>> neighbours(graph.nodes.size());
  for (int vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    for (const Graph::Arc arc : graph.arcs[vertex]) neighbours[vertex].push_back(arc.to);
    sort_unique(neighbours[vertex]);
  }
  return neighbours;
}

VertexOrder find_vertex_order(const Graph& graph, int widest, const Deadline& deadline) {
  const int size = graph.vertex_count();
  const auto neighbours = neighbours_in(graph);
  // Small blocks need little search, and for huge ones copying the prefixes would take too long.
  const auto beam = static_cast<std::size_t>(std::max(4.0, std::min(0.1 * size * size, 4e7 / size / size)));

  std::vector<Prefix> prefixes(1);
  prefixes[0].reached.resize(size);
  for (const auto& around : neighbours) prefixes[0].waiting.push_back(size_of(around));
  std::vector<std::vector<Step>> taken(size);
  for (auto& kept : taken) {
    std::vector<Step> steps;
    for (int vertex = 0; &kept == taken.data() && vertex < size; ++vertex) {
      steps.push_back(step_to(neighbours, prefixes[0], 0, vertex));
    }
    for (int i = 0; i < size_of(prefixes); ++i) {
      for (const int vertex : prefixes[i].beyond)
        steps.push_back(step_to(neighbours, prefixes[i], i, vertex));
    }
    std::stable_sort(steps.begin(), steps.end(),
                     [](const Step& a, const Step& b) { return a.rank < b.rank; });
    std::vector<Prefix> longer;
    std::unordered_set<std::uint64_t> seen;
    for (const Step& step : steps) {
      if (longer.size() == beam) break;
      const std::uint64_t hash = prefixes[step.prefix].hash ^ Random::scramble(step.vertex + 1);
      if (step.frontier > widest || !seen.insert(hash).second) continue;
      longer.push_back(extended(neighbours, prefixes[step.prefix], step));
      longer.back().hash = hash;
      kept.push_back(step);
    }
    if (longer.empty() || deadline.passed()) return {};
    prefixes = std::move(longer);
  }

  VertexOrder order{std::vector<int>(size), prefixes[0].width};
  for (int i = size - 1, at = 0; i >= 0; at = taken[i--][at].prefix) order.vertices[i] = taken[i][at].vertex;
  return order;
}

}  // namespace pcycle
