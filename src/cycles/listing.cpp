#include "cycles/listing.hpp"

#include <tuple>

#include "base/work.hpp"

namespace pcycle {

std::optional<Listing> list_cycles(const CycleObjective& objective, double limit, int most,
                                   const Deadline& deadline) {
  const Graph& graph = objective.graph();
  Listing listing;
  std::vector<std::pair<double, SimpleCycle>> kept;
  const auto cut_to_size = [&] {
    std::stable_sort(kept.begin(), kept.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    if (size_of(kept) <= most) return;
    limit = kept[most].first;
    listing.rest = std::min(listing.rest, limit);
    kept.resize(most);
  };
  CycleObjective::Scratch scratch;
  const bool finished = for_each_cycle(graph, deadline, [&](const SimpleCycle& cycle) {
    listing.work += work::visit * graph.vertex_count();
    const double reduced_cost = cost_of(graph, cycle) - objective.worth(cycle, scratch);
    if (reduced_cost < limit) {
      kept.emplace_back(reduced_cost, canonical(cycle));
    } else {
      listing.rest = std::min(listing.rest, reduced_cost);
    }
    if (size_of(kept) > 2 * most) cut_to_size();
    return true;
  });
  if (!finished) return std::nullopt;
  cut_to_size();
  for (auto& [reduced_cost, cycle] : kept) {
    listing.reduced_costs.push_back(reduced_cost);
    listing.cycles.push_back(std::move(cycle));
  }
  return listing;
}

Scan scan_cycles(const CycleObjective& objective, std::span<const SimpleCycle> cycles,
                 const Workers& workers) {
  constexpr int cycles_a_task = 1500;  // about half a millisecond
  constexpr std::size_t cycles_returned = 24;
  const Graph& graph = objective.graph();
  const int count = size_of(cycles);
  std::vector<double> worths(count);
  workers.run((count + cycles_a_task - 1) / cycles_a_task, [&](int task) {
    CycleObjective::Scratch scratch;
    for (int i = task * cycles_a_task; i < std::min(count, (task + 1) * cycles_a_task); ++i)
      worths[i] = objective.worth(cycles[i], scratch);
  });

  Scan scan{.cycles = {}, .work = work::visit / 2 * count * graph.vertex_count()};
  std::vector<std::pair<double, int>> profits;
  for (int i = 0; i < count; ++i) {
    const double cost = cost_of(graph, cycles[i]);
    if (worths[i] <= cost) continue;
    profits.emplace_back(worths[i] - cost, i);
    scan.excess = std::max(scan.excess, worths[i] - cost);
    if (cost > 0) {
      scan.ratio = std::max(scan.ratio, worths[i] / cost);
    } else {
      scan.excess_if_free = std::max(scan.excess_if_free, worths[i]);
    }
  }
  const auto best = profits.begin() + static_cast<std::ptrdiff_t>(std::min(profits.size(), cycles_returned));
  std::partial_sort(profits.begin(), best, profits.end(), std::greater());
  for (auto profit = profits.begin(); profit != best; ++profit) scan.cycles.push_back(cycles[profit->second]);
  return scan;
}

double price_edge_pairs(const CycleObjective& objective, double markup, std::vector<SimpleCycle>& cycles) {
  const Graph& graph = objective.graph();
  const bool first_two_are_best =
      graph.limit.length == Circumference::any().length && !objective.has_failed_edges();
  double best = -std::numeric_limits<double>::infinity();
  CycleObjective::Scratch scratch;
  for (VertexId vertex(0); vertex < graph.vertex_count(); ++vertex) {
    auto arcs = graph.arcs[vertex];
    const auto key = [&](Graph::Arc arc) {
      return std::tuple(arc.to, markup * graph.edges[arc.edge].cost + objective.forfeit(arc.edge), arc.edge);
    };
    std::sort(arcs.begin(), arcs.end(), [&](Graph::Arc a, Graph::Arc b) { return key(a) < key(b); });
    for (int i = 0; i < size_of(arcs); ++i) {
      if (arcs[i].to < vertex || (i > 0 && arcs[i - 1].to == arcs[i].to && first_two_are_best)) continue;
      for (int j = i + 1; j < size_of(arcs) && arcs[j].to == arcs[i].to; ++j) {
        const SimpleCycle cycle = canonical({{vertex, arcs[i].to}, {arcs[i].edge, arcs[j].edge}});
        if (!is_allowed(graph, cycle)) continue;
        const double profit = objective.worth(cycle, scratch) - markup * cost_of(graph, cycle);
        if (profit > std::min(best, 0.0)) cycles.push_back(cycle);
        best = std::max(best, profit);
        if (!objective.has_failed_edges()) break;
      }
    }
  }
  return best;
}

}  // namespace pcycle
