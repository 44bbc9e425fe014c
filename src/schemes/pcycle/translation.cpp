#include "schemes/pcycle/translation.hpp"

#include <map>

#include "network/demands.hpp"
#include "network/ids.hpp"
#include "problem/cycle_rows.hpp"

namespace pcycle {
namespace {

/// Adds what the copies of a cycle do with one choice of a failure of several links.
void add_planned_uses(const CycleScheme& scheme, const Cycle& cycle, int choice, Fractional& fractional) {
  const Block& block = scheme.block();
  const std::vector<int>& needs = scheme.choice(choice).needs;
  const int multiple = block.needs[needs.front()].multiple;
  if (multiple < 0) return;
  std::vector<std::pair<int, PlannedArc>> arcs;
  std::vector<Units> changes;  // the copies at which the pattern may change
  for (const PlannedArc& arc : cycle.arcs) {
    if (arc.failure != block.needs.multiple[multiple].number) continue;
    changes.insert(changes.end(), {arc.first_copy, arc.first_copy + arc.copies});
    for (const int need : needs) {
      if (pair_key(block.graph.nodes[block.needs[need].a], block.graph.nodes[block.needs[need].b]) ==
          pair_key(arc.bypass.from, arc.bypass.to))
        arcs.emplace_back(need, arc);
    }
  }
  sort_unique(changes);
  for (std::size_t i = 1; i < changes.size(); ++i) {
    Pattern pattern;
    for (const auto& [need, arc] : arcs) {
      if (arc.first_copy < changes[i] && changes[i] <= arc.first_copy + arc.copies) pattern.push_back(need);
    }
    std::sort(pattern.begin(), pattern.end());
    if (!pattern.empty())
      fractional.uses.push_back({choice, pattern, static_cast<double>(changes[i] - changes[i - 1])});
  }
}

}  // namespace

Fractional fractional_of(CycleScheme& scheme, const std::vector<Cycle>& cycles) {
  const Graph& graph = scheme.graph();
  Fractional fractional;
  for (const Cycle& cycle : cycles) {
    if (graph.edge_of(cycle.links.front()) < 0) continue;
    const ColumnPtr column = scheme.column(cycle_of_links(graph, cycle.links).key());
    fractional.columns.push_back({column, static_cast<double>(cycle.copies)});
    for (const int choice : column->choices) add_planned_uses(scheme, cycle, choice, fractional);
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
    Cycle& cycle = cycles.emplace_back(cycle_in_network(block.graph, simple));
    cycle.copies = copies;
    cycle.kept = scheme.formulation().kept_copies(*column);

    const std::vector<int> places = places_on(block.graph, simple);
    const auto give = [&](const Pattern& pattern, Units first_copy, Units count) {
      std::vector<Bypass> bypasses = bypasses_of(block, simple, places, pattern);
      const NeedRow& need = block.needs[pattern.front()];
      if (need.multiple < 0)
        return cycle.node_failures.push_back({block.graph.nodes[need.via], count, std::move(bypasses)});
      for (const Bypass bypass : bypasses)
        cycle.arcs.push_back({block.needs.multiple[need.multiple].number, bypass, first_copy, count});
    };
    for (const auto [row, units] : column->covers) {
      if (row >= block.graph.edge_count() && row < block.needs.count()) give(Pattern(units, row), 0, copies);
    }
    for (const int choice : column->choices) {
      Units left = copies;
      for (Solution::Use& use : unassigned[choice]) {
        const Units count = std::min(left, use.count);
        if (count > 0 && !use.pattern.empty()) give(use.pattern, copies - left, count);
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
    std::vector<LinkId> links;
    for (const int edge : route.key) links.push_back(scheme.graph().links[edge]);
    shares[place].push_back(on_links(network, with_units(network.demands()[place], units), std::move(links)));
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
