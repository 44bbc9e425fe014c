#include "cycles/frontier/survey.hpp"

#include <cmath>

#include "base/ablation.hpp"
#include "base/work.hpp"
#include "cycles/frontier/subdiagram.hpp"
#include "cycles/tuning.hpp"

namespace pcycle {
namespace {

/// The cycles of a master have next to no profit, so any cycle that is better than them all will do, and the
/// best that can be made of the edges of a few is often one.
std::vector<bool> edges_of_some(std::span<const std::vector<int>> parents, const Graph& graph,
                                Random& random) {
  std::vector<bool> edges(graph.edges.size());
  for (int i = 0; i < size_of(parents) &&
                  (i < tuning::fewest_parents || random.unit() < tuning::chance_of_another_parent);
       ++i) {
    for (const int edge : parents[i]) edges[edge] = true;
  }
  return edges;
}

/// The cycles that spoil a bound are often unlike any of the master's.
std::vector<bool> edges_of_a_region(const Graph& graph, Random& random) {
  const double size =
      graph.vertex_count() * std::lerp(tuning::smallest_region, tuning::largest_region, random.unit());
  std::vector<VertexId> region{VertexId(random.below(graph.vertex_count()))};
  std::vector<bool> is_inside(graph.nodes.size());
  std::vector<bool> edges(graph.edges.size());
  is_inside[region.front()] = true;
  for (std::size_t i = 0; i < region.size(); ++i) {
    for (const auto [to, edge] : graph.arcs[region[i]]) {
      if (!is_inside[to] && size_of(region) < size) {
        is_inside[to] = true;
        region.push_back(to);
      }
      edges[edge] = is_inside[to];
    }
  }
  return edges;
}

}  // namespace

FrontierResult survey_diagram(const Diagram& diagram, const CycleObjective& objective,
                              std::span<const std::vector<int>> parents, std::uint64_t seed,
                              const Workers& workers, const Deadline& deadline) {
  if (diagram.arc_count < tuning::tiny_diagram_arcs)
    return search_frontier(diagram, objective, {.width = tuning::width_if_tiny}, workers, deadline);
  if (!switched_on("surveys of parts"))
    return search_frontier(diagram, objective,
                           {.width = diagram.arc_count < tuning::small_diagram_arcs ? tuning::width_if_small
                                                                                    : tuning::width_if_large},
                           workers, deadline);
  Random random(seed);
  const Graph& graph = objective.graph();
  const bool in_a_region =
      parents.empty() || (random.unit() < tuning::chance_of_region && switched_on("surveys of regions"));
  const Diagram part = subdiagram(
      diagram, graph, in_a_region ? edges_of_a_region(graph, random) : edges_of_some(parents, graph, random));
  const int width =
      part.arc_count < tuning::small_diagram_arcs ? tuning::width_if_small : tuning::width_if_large;
  FrontierResult result = search_frontier(part, objective, {.width = width}, workers, deadline);
  // Its bounds say nothing of the cycles on other edges.
  return {.excess = {},
          .cycles = std::move(result.cycles),
          .work = result.work + 2 * work::sparse_entry * diagram.arc_count};
}

double survey_work(const Diagram& diagram) {
  return work::subproblem * std::min(diagram.arc_count, tuning::tiny_diagram_arcs);
}

int thorough_width(const Diagram& diagram) {
  return diagram.arc_count < tuning::small_diagram_arcs ? 4 * tuning::width_if_tiny
                                                        : 2 * tuning::width_if_large;
}

}  // namespace pcycle
