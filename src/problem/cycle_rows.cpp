#include "problem/cycle_rows.hpp"

#include "base/invariant.hpp"

namespace pcycle {
namespace {

constexpr int grand_total = 0;
int vertex_total(VertexId vertex) { return 1 + vertex; }
int edge_total(const Graph& graph, EdgeId edge) { return 1 + graph.element_of(edge); }

}  // namespace

void formulate_block(const Block& block, const std::function<ColumnPtr(const SimpleCycle&)>& column_of,
                     Formulation& formulation) {
  const Graph& graph = block.graph;
  formulation.need_count = formulation.column_size = formulation.row_count();
  for (const Units free : block.capacities.free) formulation.required.push_back(-free);
  formulation.tier_ends = {1, 1 + graph.vertex_count(), 1 + graph.vertex_count() + graph.edge_count()};
  double all_edges = 0;
  double cheapest = std::numeric_limits<double>::infinity();
  for (const Graph::Edge& edge : graph.edges) {
    all_edges += edge.cost;
    cheapest = std::min(cheapest, edge.cost);
  }
  formulation.overflow_price = copies_for_a_channel * (all_edges > 0 ? all_edges : 1);
  formulation.least_column_cost = 2 * cheapest;
  formulation.cost_scale = block.cost_scale;
  formulation.cost_step = block.cost_step;
  formulation.working_cost = block.routes.usual_cost;
  for (const auto& [cycle, copies] : block.kept) {
    formulation.kept.push_back({column_of(cycle), copies});
    formulation.sunk_cost += cost_of(graph, cycle) * static_cast<double>(copies);
  }
  formulation.sunk_cost += block.routes.least_cost;
}

Column bare_column(const Block& block, const SimpleCycle& cycle) {
  ensure(is_allowed(block.graph, cycle), "a column's cycle is within the limits");
  Column column{cycle.key(), cost_of(block.graph, cycle)};
  column.totals.reserve(1 + 2 * cycle.edges.size());
  column.totals.push_back(grand_total);
  for (const VertexId vertex : cycle.vertices) column.totals.push_back(vertex_total(vertex));
  for (const EdgeId edge : cycle.edges) {
    column.totals.push_back(edge_total(block.graph, edge));
    if (const int row = block.capacities.row_of[edge]; row >= 0) column.covers.push_back({row, -1});
  }
  return column;
}

std::vector<double> edge_tolls(const Block& block, const Duals& duals) {
  const Graph& graph = block.graph;
  std::vector<double> tolls;
  for (EdgeId edge(0); edge < graph.edge_count(); ++edge) {
    const int row = block.capacities.row_of[edge];
    tolls.push_back(row < 0 ? 0 : duals.prices()[row]);
    if (!duals.is_branch()) continue;
    // A cycle has two edges at each of its vertices, so each edge takes half of either end's dual.
    const double ends =
        duals.of_total(vertex_total(graph.edges[edge].a)) + duals.of_total(vertex_total(graph.edges[edge].b));
    tolls.back() -= duals.of_total(edge_total(graph, edge)) + ends / 2;
  }
  return tolls;
}

double copy_bonus(const Duals& duals) { return duals.of_total(grand_total); }

double penalty_beyond(const Block& block, const SimpleCycle& cycle, const Formulation& formulation) {
  double dearest = cost_of(block.graph, cycle);
  for (const EdgeId edge : cycle.edges)
    dearest += block.capacities.row_of[edge] < 0 ? 0 : formulation.overflow_price;
  return 2 * dearest + 1;
}

Structure cycle_in_network(const Graph& graph, const SimpleCycle& simple) {
  Structure cycle;
  for (const int vertex : simple.vertices) cycle.nodes.push_back(graph.nodes[vertex]);
  for (const int edge : simple.edges) cycle.links.push_back(graph.links[edge]);
  return cycle;
}

}  // namespace pcycle
