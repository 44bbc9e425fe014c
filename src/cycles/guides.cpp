#include "cycles/guides.hpp"

#include <cmath>
#include <numeric>
#include <set>

#include "base/random.hpp"
#include "cycles/tuning.hpp"

namespace pcycle {

Guides::Guides(const Graph& graph, std::span<const SimpleCycle> cycles) : first_(graph.nodes.size() + 1) {
  for (const auto& [vertices, edges] : cycles) {
    const int size = size_of(edges);
    const int start = size_of(steps_);
    for (int i = 0; i < size; ++i) {
      const int after = i + 1 < size ? i + 1 : 0;
      const int before = i > 0 ? i - 1 : size - 1;
      steps_.push_back({edges[i], vertices[after], start + 2 * after});
      steps_.push_back({edges[before], vertices[before], start + 2 * before + 1});
      first_[vertices[i]] += 2;
    }
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  from_.resize(steps_.size());
  for (const Step& step : steps_) from_[--first_[step.to]] = step.next;
}

std::vector<SimpleCycle> meshes_of(const Graph& graph) {
  const double sampled =
      tuning::most_looks_for_meshes / tuning::meshes_an_edge / graph.edge_count() / graph.edge_count();
  Random random(1);
  const auto ends_at_junction = [&](const Graph::Edge& edge) {
    return graph.arcs[edge.a].size() > 2 || graph.arcs[edge.b].size() > 2;
  };
  std::set<std::vector<int>> keys;
  Graph weighted = graph;
  for (int draw = 0; draw < tuning::meshes_an_edge; ++draw) {
    for (Graph::Edge& edge : weighted.edges)
      edge.cost =
          std::exp(tuning::mesh_spread * random.unit()) * (ends_at_junction(edge) ? 1 : tuning::chain_share);
    for (EdgeId edge(0); edge < graph.edge_count(); ++edge) {
      if (!ends_at_junction(graph.edges[edge]) || random.unit() >= sampled) continue;
      if (const auto mesh = cheapest_cycle_along(weighted, edge)) keys.insert(mesh->key());
    }
  }
  std::vector<SimpleCycle> meshes;
  for (const std::vector<int>& key : keys) meshes.push_back(cycle_of_edges(graph, key));
  return meshes;
}

}  // namespace pcycle
