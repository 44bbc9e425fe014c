#include "schemes/pcycle/translation.hpp"

#include <map>

#include "network/ids.hpp"

namespace pcycle {

Fractional fractional_of(CycleScheme& scheme, const std::vector<Cycle>& cycles) {
  const Graph& graph = scheme.graph();
  Fractional fractional;
  for (const Cycle& cycle : cycles) {
    if (graph.edge_of(cycle.links.front()) < 0) continue;
    const ColumnPtr column = scheme.column(cycle_of_links(graph, cycle.links).key());
    fractional.columns.push_back({column, static_cast<double>(cycle.copies)});
    for (const NodeFailure& failure : cycle.node_failures) {
      const VertexId via = graph.vertex_of(failure.node);
      Pattern pattern;
      for (const auto [from, to] : failure.bypasses)
        pattern.push_back(scheme.block().needs.of_segment(via, graph.vertex_of(from), graph.vertex_of(to)));
      std::sort(pattern.begin(), pattern.end());
      for (const int choice : column->choices) {
        if (scheme.choice(choice).failure == via)
          fractional.uses.push_back({choice, pattern, static_cast<double>(failure.copies)});
      }
    }
  }
  return fractional;
}

std::vector<Cycle> cycles_of(const CycleScheme& scheme, const Solution& solution) {
  const Block& block = scheme.block();
  std::map<int, std::vector<Solution::Use>> unassigned;
  for (const Solution::Use& use : solution.uses) unassigned[use.choice].push_back(use);

  std::vector<Cycle> cycles;
  for (const auto& [column, copies] : solution.columns) {
    const SimpleCycle simple = cycle_of_edges(block.graph, column->key);
    Cycle& cycle =
        cycles.emplace_back(Cycle{.copies = copies, .kept = scheme.formulation().kept_copies(*column)});
    for (const int vertex : simple.vertices) cycle.nodes.push_back(block.graph.nodes[vertex]);
    for (const int edge : simple.edges) cycle.links.push_back(block.graph.links[edge]);

    const std::vector<int> places = places_on(block.graph, simple);
    const auto give = [&](const Pattern& pattern, Units count) {
      const VertexId via = block.needs[pattern.front()].via;
      cycle.node_failures.push_back(
          {block.graph.nodes[via], count, bypasses_of(block, places, via, pattern)});
    };
    for (const auto [row, units] : column->covers) {
      if (row < block.needs.count() && block.needs[row].via != Need::of_edge)
        give(Pattern(units, row), copies);
    }
    for (const int choice : column->choices) {
      Units left = copies;
      for (Solution::Use& use : unassigned[choice]) {
        const Units count = std::min(left, use.count);
        if (count > 0 && !use.pattern.empty()) give(use.pattern, count);
        left -= count;
        use.count -= count;
      }
    }
    std::stable_sort(cycle.node_failures.begin(), cycle.node_failures.end(),
                     [](const NodeFailure& a, const NodeFailure& b) { return a.node < b.node; });
  }
  return cycles;
}

std::vector<Demand> demands_of(const Network& network, const CycleScheme& scheme, const Solution& solution) {
  const auto& free = scheme.block().routes.demands;
  std::vector<std::vector<Demand>> shares(network.demands().size());
  const auto add = [&](const Route& route, Units units) {
    const std::size_t place = free[route.demand].demand;
    const Demand& given = network.demands()[place];
    Demand& demand = shares[place].emplace_back(Demand{given.source, given.target, units, {given.source}});
    for (const int edge : route.key) {
      demand.route_links.push_back(scheme.graph().links[edge]);
      demand.route.push_back(other_end(network.link(demand.route_links.back()), demand.route.back()));
    }
  };
  for (const FreeDemand& demand : free) add(demand.usual, demand.units);
  for (const auto& [route, units] : solution.detours) {
    add(*route, units);
    shares[free[route->demand].demand].front().units -= units;
  }
  std::vector<Demand> all;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    if (shares[i].empty()) all.push_back(network.demands()[i]);
    std::copy_if(shares[i].begin(), shares[i].end(), std::back_inserter(all),
                 [](const Demand& demand) { return demand.units > 0; });
  }
  return all;
}

}  // namespace pcycle
