#include "schemes/pcycle/translation.hpp"

#include "network/demands.hpp"
#include "network/ids.hpp"
#include "problem/cycle_rows.hpp"
#include "problem/use_stock.hpp"

namespace pcycle {
namespace {

NodePair ends_of_need(const Block& block, int need) {
  return std::minmax(block.graph.nodes[block.needs[need].a], block.graph.nodes[block.needs[need].b]);
}

/// Adds what the copies of a cycle do with one of its choices.
void add_uses(const CycleScheme& scheme, const Structure& cycle, int choice, Fractional& fractional) {
  const Block& block = scheme.block();
  const std::vector<int>& needs = scheme.choice(choice).needs;
  std::vector<Reroute> reroutes;
  std::ranges::copy_if(cycle.reroutes, std::back_inserter(reroutes), [&](const Reroute& each) {
    return each.failure == block.needs[needs.front()].failure;
  });
  for_each_pattern(reroutes, [&](const std::vector<Reroute>& together, Units copies) {
    Pattern pattern;
    for (const Reroute& each : together) {
      std::ranges::copy_if(needs, std::back_inserter(pattern),
                           [&](int need) { return ends_of_need(block, need) == cycle.ends_of(each.arc); });
    }
    std::ranges::sort(pattern);
    if (!pattern.empty()) fractional.uses.push_back({choice, pattern, static_cast<double>(copies)});
  });
}

}  // namespace

Fractional fractional_of(CycleScheme& scheme, const std::vector<Structure>& cycles) {
  const Graph& graph = scheme.graph();
  Fractional fractional;
  for (const Structure& cycle : cycles) {
    if (graph.edge_of(cycle.links.front()) < 0) continue;
    const ColumnPtr column = scheme.column(cycle_of_links(graph, cycle.links).key());
    fractional.columns.push_back({column, static_cast<double>(cycle.copies)});
    for (const int choice : column->choices) add_uses(scheme, cycle, choice, fractional);
  }
  return fractional;
}

std::vector<Reroute> reroutes_of(const Block& block, const SimpleCycle& cycle, std::span<const int> places,
                                 const Pattern& pattern, Units first_copy, Units copies) {
  // An arc passes neither what has failed nor an end of another arc. That settles its direction unless its
  // need has the cycle to itself. Places are doubled here, so that each edge has one too.
  std::vector<int> obstacles;
  if (const NeedRow& any = block.needs[pattern.front()]; any.multiple >= 0) {
    for (int place = 0; place < size_of(cycle.edges); ++place) {
      if (std::ranges::count(block.needs.multiple[any.multiple].edges, cycle.edges[place]) > 0)
        obstacles.push_back(2 * place + 1);
    }
  } else {
    obstacles.push_back(2 * places[any.via]);
  }
  std::erase_if(obstacles, [](int place) { return place < 0; });
  for (const int need : pattern)
    obstacles.insert(obstacles.end(), {2 * places[block.needs[need].a], 2 * places[block.needs[need].b]});

  std::vector<Reroute> reroutes;
  for (int i = 0; i < size_of(pattern); ++i) {
    const NeedRow& need = block.needs[pattern[i]];
    const auto ahead = [&](int place) { return static_cast<unsigned>(place - 2 * places[need.a]); };
    const bool blocked = std::ranges::any_of(
        obstacles, [&](int place) { return ahead(place) > 0 && ahead(place) < ahead(2 * places[need.b]); });
    std::size_t from = places[need.a];
    std::size_t to = places[need.b];
    if (blocked || (i > 0 && pattern[i - 1] == pattern[i])) std::swap(from, to);
    const std::size_t size = cycle.edges.size();
    reroutes.push_back({need.failure, {}, {from, (to + size - from) % size}, first_copy, copies});
  }
  return reroutes;
}

std::vector<Structure> structures_of(const CycleScheme& scheme, const Problem& /*problem*/,
                                     const Solution& solution) {
  const Block& block = scheme.block();
  UseStock stock(solution);
  std::vector<Structure> cycles;
  for (const auto& [column, copies] : solution.columns) {
    const SimpleCycle simple = cycle_of_edges(block.graph, column->key);
    Structure& cycle = cycles.emplace_back(cycle_in_network(block.graph, simple));
    cycle.copies = copies;
    cycle.kept = scheme.formulation().kept_copies(*column);
    const std::vector<int> places = places_on(block.graph, simple);
    const auto give = [&](const Pattern& pattern, Units first_copy, Units count) {
      std::ranges::copy(reroutes_of(block, simple, places, pattern, first_copy, count),
                        std::back_inserter(cycle.reroutes));
    };
    for (const auto [row, units] : column->covers) {
      if (row >= block.graph.edge_count() && row < block.needs.count()) give(Pattern(units, row), 0, copies);
    }
    for (const int choice : column->choices) stock.hand_out(choice, copies, give);
  }
  return cycles;
}

std::vector<Certificate::Price> price_rows(const CycleScheme& scheme, int need) {
  const auto [a, b] = ends_of_need(scheme.block(), need);
  return {{index(scheme.block().needs[need].failure), a, b}};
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
