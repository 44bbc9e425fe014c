#include "schemes/pcycle/mip_pricer.hpp"

#include <utility>

#include "lp/mip.hpp"

namespace pcycle {
namespace {

constexpr double least_profit = 1e-6;

enum PricingRank { on_cycle_vertex, on_cycle_edge, bypass };

/// The program's first variables say which edges are on the cycle; the next, which vertices are.
class Builder {
 public:
  Builder(const CycleScheme& scheme, const CycleObjective& objective, const Prices& prices)
      : objective_(objective), block_(scheme.block()), rule_(scheme.rule()), prices_(prices) {
    for (int edge = 0; edge < block_.graph.edge_count(); ++edge)
      binary(block_.graph.edges[edge].cost + objective.forfeit(edge) - objective.reward(edge), on_cycle_edge);
    for (int vertex = 0; vertex < block_.graph.vertex_count(); ++vertex) binary(0, on_cycle_vertex);
  }

  /// Constraint (4).
  void add_degrees() {
    for (int vertex = 0; vertex < block_.graph.vertex_count(); ++vertex) {
      const int row = model_.add(lp::Row{0, 0});
      put(row, on_cycle(vertex), -2);
      for (const Graph::Arc arc : block_.graph.arcs[vertex]) put(row, arc.edge, 1);
    }
  }

  /// Constraint (5). Straddling only earns, so (6), which forces it, is not needed.
  void add_straddling() {
    for (int edge = 0; edge < block_.graph.edge_count(); ++edge) {
      const int straddles =
          model_.add(lp::Column{.cost = -objective_.reward(edge), .upper = 1, .integer = false});
      for (const int end : {block_.graph.edges[edge].a, block_.graph.edges[edge].b}) {
        const int row = at_most(0);
        put(row, straddles, 1);
        put(row, edge, 1);
        put(row, on_cycle(end), -1);
      }
    }
  }

  void add_limits() {
    for (const auto figure : {&Circumference::hops, &Circumference::length}) {
      if (block_.graph.limit.*figure == lp::infinity) continue;
      const double scale = std::max(block_.graph.limit.*figure, 1.0);
      const int row = at_most(block_.graph.limit.*figure / scale);
      for (int edge = 0; edge < block_.graph.edge_count(); ++edge)
        put(row, edge, block_.graph.edges[edge].extent.*figure / scale);
    }
  }

  /// Constraint (7), with the two crossings that a cycle must make.
  void add_subtour(const std::vector<VertexId>& inside, int inner, int outer) {
    const int row = at_most(2);
    put(row, on_cycle(inner), 2);
    put(row, on_cycle(outer), 2);
    for (const int vertex : inside) {
      for (const auto [to, edge] : block_.graph.arcs[vertex]) {
        if (std::find(inside.begin(), inside.end(), to) == inside.end()) put(row, edge, -1);
      }
    }
  }

  /// Constraints (9) and (14) for one copy: when `via` fails, an edge on the cycle carries one bypass.
  void add_failure(int via) {
    std::vector<int> priced;
    std::copy_if(block_.needs.through[via].begin(), block_.needs.through[via].end(),
                 std::back_inserter(priced), [&](int need) { return prices_[need] > 0; });
    if (priced.empty()) return;
    const int first_channel = size_of(model_.rows);
    for (int edge = 0; edge < block_.graph.edge_count(); ++edge) put(at_most(0), edge, -1);
    const int one_segment = at_most(1);
    for (const int need : priced) {
      const int units = add_bypasses(need, first_channel);
      const int one_if_on_cycle = at_most(2);
      put(one_if_on_cycle, units, 1);
      put(one_if_on_cycle, on_cycle(via), 1);
      if (rule_.mixes_segments()) continue;
      const int chosen = binary(0, bypass);
      put(one_segment, chosen, 1);
      const int only_if_chosen = at_most(0);
      put(only_if_chosen, units, 1);
      put(only_if_chosen, chosen, -2);
    }
  }

  lp::Model take() { return std::move(model_); }

 private:
  [[nodiscard]] int on_cycle(int vertex) const { return block_.graph.edge_count() + vertex; }
  int binary(double cost, PricingRank rank) {
    return model_.add(lp::Column{.cost = cost, .upper = 1, .rank = rank});
  }
  int at_most(double limit) { return model_.add(lp::Row{-lp::infinity, limit}); }
  void put(int row, int column, double value) { model_.columns[column].entries.push_back({row, value}); }

  /// Constraints (10) to (13): a flow between a segment's ends that avoids its middle. Returns its size.
  int add_bypasses(int need, int first_channel) {
    const auto [failure, via, source, target, cut_units, protectable, multiple] = block_.needs[need];
    const int first_balance = size_of(model_.rows);
    model_.rows.resize(model_.rows.size() + block_.graph.nodes.size(), {0, 0});
    const int units = model_.add(lp::Column{.cost = -prices_[need], .upper = 2, .rank = bypass});
    put(first_balance + source, units, 1);
    put(first_balance + target, units, -1);
    for (int from = 0; from < block_.graph.vertex_count(); ++from) {
      for (const auto [to, edge] : block_.graph.arcs[from]) {
        if (from == via || to == via || from == target || to == source) continue;
        const int flow = binary(0, bypass);
        put(first_balance + from, flow, -1);
        put(first_balance + to, flow, 1);
        put(first_channel + edge, flow, 1);
      }
    }
    return units;
  }

  const CycleObjective& objective_;
  const Block& block_;
  Rule rule_;
  const Prices& prices_;
  lp::Model model_;
};

/// The cycles that a solution's edges form. None if they form something else.
std::vector<SimpleCycle> cycles_in(const Block& block, std::span<const double> values) {
  std::vector<bool> left;
  for (int edge = 0; edge < block.graph.edge_count(); ++edge) left.push_back(values[edge] > 0.5);
  std::vector<SimpleCycle> cycles;
  for (int first = 0; first < block.graph.edge_count(); ++first) {
    if (!left[first]) continue;
    SimpleCycle cycle;
    for (VertexId at = block.graph.edges[first].a; cycle.vertices.empty() || at != cycle.vertices.front();) {
      const auto& arcs = block.graph.arcs[at];
      const auto arc = std::find_if(arcs.begin(), arcs.end(), [&](Graph::Arc out) { return left[out.edge]; });
      if (arc == arcs.end() || std::count(cycle.vertices.begin(), cycle.vertices.end(), at) > 0) return {};
      left[arc->edge] = false;
      cycle.vertices.push_back(at);
      cycle.edges.push_back(arc->edge);
      at = arc->to;
    }
    cycles.push_back(canonical(std::move(cycle)));
  }
  return cycles;
}

}  // namespace

lp::Model MipPricer::model(const CycleObjective& objective, const Prices& prices) const {
  Builder builder(scheme_, objective, prices);
  builder.add_degrees();
  builder.add_straddling();
  builder.add_limits();
  for (const auto& [inside, inner, outer] : subtours_) builder.add_subtour(inside, inner, outer);
  for (int via = 0; via < block_.graph.vertex_count(); ++via) builder.add_failure(via);
  return builder.take();
}

void MipPricer::forbid(const std::vector<SimpleCycle>& cycles) {
  for (std::size_t i = 0; i < cycles.size(); ++i) {
    const SimpleCycle& next = cycles[(i + 1) % cycles.size()];
    subtours_.push_back({cycles[i].vertices, cycles[i].vertices.front(), next.vertices.front()});
  }
}

MipPricer::Result MipPricer::price(const Duals& duals, bool to_optimality, const Deadline& deadline) {
  const CycleObjective objective = scheme_.objective_at(duals);
  Result result;
  double best = least_profit;
  bool split = true;
  CycleObjective::Scratch scratch;
  lp::MipOptions options;
  options.on_solution = [&](std::span<const double> values) {
    const std::vector<SimpleCycle> cycles = cycles_in(block_, values);
    for (const SimpleCycle& cycle : cycles) {
      if (!is_allowed(block_.graph, cycle)) continue;
      const double profit = objective.worth(cycle, scratch) - cost_of(block_.graph, cycle);
      if (profit > least_profit) result.cycles.push_back(cycle);
      best = std::max(best, profit);
    }
    if (cycles.size() > 1) forbid(cycles);
    split = split || cycles.size() > 1;
  };
  const auto satisfied = [&] { return !to_optimality && !result.cycles.empty(); };
  options.on_bound = [&](double /*bound*/) { return !satisfied(); };
  while (std::exchange(split, false) && !satisfied() && !deadline.passed()) {
    options.cutoff = -best - least_profit / 10;
    const lp::MipResult solved = lp::solve_mip(model(objective, duals.prices()), options, deadline);
    result.work += solved.work;
    // Even a solution in several cycles bounds the profit of one.
    if (solved.finished) result.excess = -solved.bound;
  }
  return result;
}

}  // namespace pcycle
