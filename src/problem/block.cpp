#include "problem/block.hpp"

#include <fmt/format.h>
#include <cmath>

#include <map>

#include "base/invariant.hpp"
#include "colgen/costs.hpp"
#include "network/equipment.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "pcycle/error.hpp"
#include "problem/group_runs.hpp"
#include "problem/routes.hpp"

namespace pcycle {
namespace {

/// The mean cost of an edge. Where costs are far apart some may mean "never use this", so it is then the
/// mean along the cheapest cycles that meet the needs.
double typical_cost(const Block& block, double dearest) {
  constexpr double far_apart = 1e3;
  double total = 0;
  double least = std::numeric_limits<double>::infinity();
  for (const auto& edge : block.graph.edges) {
    total += edge.cost;
    if (edge.cost > 0) least = std::min(least, edge.cost);
  }
  if (dearest <= far_apart * least) return total / block.graph.edge_count();
  const auto paid_a_unit = [&](int needs, const auto& cycle_for) {
    double paid = 0;
    double units = 0;
    for (int need = 0; need < needs; ++need) {
      if (block.needs[need].units == 0) continue;
      const SimpleCycle cycle = cycle_for(need);
      paid += static_cast<double>(block.needs[need].units) * cost_of(block.graph, cycle);
      units += static_cast<double>(block.needs[need].units) * size_of(cycle.edges);
    }
    return std::max(paid / std::max(units, 1.0), least);
  };
  // A cycle that is sure to serve may be far dearer than the best, and the cheapest may not be allowed. The
  // LP copes with a scale that is some powers of ten off, so it gets the one halfway between.
  const double sure =
      paid_a_unit(block.needs.count(), [&](int need) { return short_cycle_for(block, need); });
  const double cheapest = paid_a_unit(block.graph.edge_count(), [&](int edge) {
    return cheapest_cycle_along(block.graph, EdgeId(edge)).value();
  });
  return std::sqrt(sure) * std::sqrt(cheapest);
}

void rescale_costs(Block& block) {
  std::vector<double> costs;
  for (const auto& edge : block.graph.edges) costs.push_back(edge.cost);
  const double dearest = *std::max_element(costs.begin(), costs.end());
  block.cost_scale = cost_scale_for(typical_cost(block, dearest), dearest);
  block.cost_step = common_step(costs) / block.cost_scale;
  for (auto& edge : block.graph.edges) edge.cost /= block.cost_scale;
}

class BlockBuilder {
 public:
  explicit BlockBuilder(const Problem& problem)
      : problem_(problem),
        network_(problem.network),
        survey_(network_, problem.failures, problem.rule, problem.constraints),
        load_(working_units(network_)),
        whole_(problem.constraints.detour.has_value()) {}

  std::vector<Block> build() {
    make_graphs();
    for (const FailureId failure : problem_.failures.ids()) {
      if (whole_ && problem_.failures[failure].listed) {
        add_runs(failure);
      } else {
        for (const Need& need : needs_of(failure)) add(failure, need);
      }
    }
    for (std::size_t i = 0; i < problem_.kept_cycles.size(); ++i) keep(problem_.kept_cycles[i], i);
    for (Block& block : blocks_) {
      if (block.graph.limit.is_limit()) find_sure_cycles(block);
      rescale_costs(block);
      add_capacities(block);
      if (whole_) add_free_demands(problem_, block);
    }
    return std::move(blocks_);
  }

 private:
  void make_graphs() {
    homes_.resize(survey_.blocks().blocks().size());
    if (whole_) {
      std::vector<LinkId> all;
      for (std::size_t i = 0; i < load_.size(); ++i) all.push_back(link_at(i));
      if (!all.empty()) add_block(all);
      return;
    }
    const std::vector<Units> kept = spare_units(network_, problem_.kept_cycles);
    const auto is_used = [&](LinkId link) { return load_[index(link)] + kept[index(link)] > 0; };
    for (const auto& links : survey_.blocks().blocks()) {
      if (links.size() == 1 || std::none_of(links.begin(), links.end(), is_used)) continue;
      homes_[survey_.blocks().block_of(links.front())] = blocks_.size();
      add_block(links);
    }
  }

  Block& home_of(LinkId link) { return blocks_[homes_[survey_.blocks().block_of(link)]]; }

  void add_block(const std::vector<LinkId>& links) {
    Block& block = blocks_.emplace_back();
    block.graph = graph_of(network_, links, survey_.cycles());
    block.graph.has_lengths =
        is_flexible(problem_.constraints) || std::ranges::any_of(network_.demands(), must_be_quick);
    if (block.graph.has_lengths) {
      const std::vector<Length> lengths = link_lengths(network_);
      for (std::size_t i = 0; i < links.size(); ++i) block.graph.edges[i].length = lengths[index(links[i])];
    }
    block.needs.vertices_fail = problem_.rule.fails_nodes();
    block.needs.through.resize(block.graph.nodes.size());
    for (const LinkId link : links) {
      const Graph::Edge& edge = block.graph.edges[block.needs.count()];
      const NodePair ends{block.graph.nodes[edge.a], block.graph.nodes[edge.b]};
      block.needs.all.push_back({Failures::of(link), NeedRow::of_edge, edge.a, edge.b, 0,
                                 survey_.why_not(ends, link, link).empty()});
    }
  }

  /// If routes are to be chosen, each segment that some other route could take is a need too, with no units.
  [[nodiscard]] std::vector<Need> needs_of(FailureId id) const {
    const Failure& failure = problem_.failures[id];
    if (!whole_ || !failure.node || !problem_.rule.fails_nodes()) return problem_.needs[index(id)];
    std::map<NodePair, Need> by_ends;
    for (const Need& need : problem_.needs[index(id)]) by_ends.emplace(need.ends, need);
    for (const LinkId in : failure.links) {
      for (const LinkId out : failure.links) {
        const NodePair ends{other_end(network_.link(in), *failure.node),
                            other_end(network_.link(out), *failure.node)};
        if (ends.first < ends.second && survey_.why_not(ends, in, out).empty())
          by_ends.emplace(ends, Need{ends, 0, in});
      }
    }
    std::vector<Need> needs;
    for (const auto& item : by_ends) needs.push_back(item.second);
    return needs;
  }

  /// Each need that any route could have under a group gets a row.
  void add_runs(FailureId id) {
    auto [needs, runs] = runs_of(problem_, id);
    Block& block = blocks_.front();
    const int first = block.needs.count();
    EdgesDown& down = edges_down(block, problem_.failures[id]);
    for (const auto& [links, places] : runs) {
      std::vector<int> edges;
      for (const LinkId link : links) edges.push_back(block.graph.edge_of(link));
      auto& rows = down.runs[edges];
      if (!places) continue;
      std::vector<int>& own = rows.emplace();
      for (const std::size_t place : *places) own.push_back(first + static_cast<int>(place));
    }
    const std::vector<NodeId> islands = components(adjacency(network_), problem_.failures[id].links);
    for (const NodeId node : block.graph.nodes) down.islands.push_back(islands[index(node)]);
    for (Need& need : needs) {
      const auto& today = problem_.needs[index(id)];
      if (const auto same = std::ranges::find(today, need.ends, &Need::ends); same != today.end())
        need.units = same->units;
      add(id, need);
    }
  }

  static EdgesDown& edges_down(Block& block, const Failure& failure) {
    std::vector<EdgesDown>& multiple = block.needs.multiple;
    if (!multiple.empty() && multiple.back().number == failure.listed) return multiple.back();
    EdgesDown& down = multiple.emplace_back(EdgesDown{failure.listed.value()});
    for (const LinkId link : failure.links) {
      if (block.graph.edge_of(link) >= 0) down.edges.push_back(block.graph.edge_of(link));
    }
    return down;
  }

  void add(FailureId id, const Need& need) {
    const Failure& failure = problem_.failures[id];
    Block& block = home_of(need.link);
    const Graph& graph = block.graph;
    NeedRow row{id, NeedRow::of_edge, graph.vertex_of(need.ends.first), graph.vertex_of(need.ends.second),
                need.units};
    if (failure.listed) {
      EdgesDown& down = edges_down(block, failure);
      down.needs.push_back(block.needs.count());
      down.cycles.push_back(cycle_of_links(graph, need.cycle));
      row.multiple = size_of(block.needs.multiple) - 1;
    } else if (failure.node) {
      row.via = graph.vertex_of(*failure.node);
      block.needs.through[row.via].push_back(block.needs.count());
    } else {
      block.needs.all[graph.edge_of(need.link)].units = need.units;
      return;
    }
    block.needs.all.push_back(row);
  }

  void keep(const Structure& deployed, std::size_t number) {
    if (!survey_.cycles().allow(deployed.links)) {
      throw NoDesignError(fmt::format(
          "cycle {} of the kept design is longer than the limit allows; raise the limit", number + 1));
    }
    Block& block = home_of(deployed.links.front());
    const SimpleCycle cycle = cycle_of_links(block.graph, deployed.links);
    const auto same = std::find_if(block.kept.begin(), block.kept.end(),
                                   [&](const KeptCycle& kept) { return kept.cycle.edges == cycle.edges; });
    (same == block.kept.end() ? block.kept.emplace_back(KeptCycle{cycle}) : *same).copies += deployed.copies;
  }

  void find_sure_cycles(Block& block) {
    const Graph& graph = block.graph;
    for (const NeedRow& need : block.needs.all) {
      if (need.multiple >= 0) break;
      block.sure_cycles.push_back(need.protectable
                                      ? cycle_of_links(graph, survey_.cycles().cycle_through(
                                                                  {graph.nodes[need.a], graph.nodes[need.b]}))
                                      : SimpleCycle());
    }
  }

  void add_capacities(Block& block) const {
    auto& [row_of, free] = block.capacities;
    for (const LinkId link : block.graph.links) {
      const auto capacity = network_.link(link).capacity;
      row_of.push_back(capacity ? block.needs.count() + size_of(free) : -1);
      if (capacity) free.push_back(*capacity - load_[index(link)]);
    }
  }

  const Problem& problem_;
  const Network& network_;
  DamageSurvey survey_;
  std::vector<Units> load_;
  bool whole_;
  std::vector<Block> blocks_;
  std::vector<std::size_t> homes_;  ///< for each of the network's blocks
};

}  // namespace

Graph graph_of(const Network& network, const std::vector<LinkId>& links, const CycleLimits& limits) {
  Graph graph{{}, links, {}, {}, limits.limit()};
  for (const LinkId link : links)
    graph.nodes.insert(graph.nodes.end(), {network.link(link).source, network.link(link).target});
  sort_unique(graph.nodes);
  graph.arcs.resize(graph.nodes.size());
  for (const LinkId id : links) {
    const Link& link = network.link(id);
    const VertexId a = graph.vertex_of(link.source);
    const VertexId b = graph.vertex_of(link.target);
    graph.arcs[a].push_back({b, EdgeId(graph.edge_count())});
    graph.arcs[b].push_back({a, EdgeId(graph.edge_count())});
    graph.edges.push_back({a, b, link.cost.value(), limits.extent(id)});
  }
  if (const auto& candidates = limits.candidates()) {
    auto& keys = graph.candidates.emplace();
    for (const Cycle& cycle : *candidates) {
      if (graph.edge_of(cycle.links.front()) >= 0) keys.push_back(cycle_of_links(graph, cycle.links).key());
    }
    std::ranges::sort(keys);
  }
  return graph;
}

int Needs::of_segment(VertexId via, VertexId a, VertexId b) const {
  const auto ends = [&](int need) { return std::pair(all[need].a, all[need].b); };
  const std::pair<VertexId, VertexId> wanted = std::minmax(a, b);
  const auto found = std::partition_point(through[via].begin(), through[via].end(),
                                          [&](int need) { return ends(need) < wanted; });
  return found != through[via].end() && ends(*found) == wanted ? *found : -1;
}

std::vector<Block> blocks_for(const Problem& problem) { return BlockBuilder(problem).build(); }

FailureId failure_of_element(const Failures& failures, const Graph& graph, int element) {
  const int edge = element - graph.vertex_count();
  if (edge < 0) return failures.of(graph.nodes[element]);
  return edge < graph.edge_count() ? Failures::of(graph.links[edge])
                                   : failures.of_listed(edge - graph.edge_count());
}

std::vector<int> elements_down(const Failure& failure, const Graph& graph) {
  if (failure.node) return {graph.vertex_of(*failure.node)};
  std::vector<int> down;
  for (const LinkId link : failure.links) {
    if (graph.edge_of(link) >= 0) down.push_back(graph.element_of(graph.edge_of(link)));
  }
  return down;
}

SimpleCycle short_cycle_for(const Block& block, int need) {
  const auto& [failure, via, a, b, units, protectable, multiple] = block.needs[need];
  if (multiple >= 0) {
    const EdgesDown& down = block.needs.multiple[multiple];
    return down.cycles[place_in(down.needs, need)];
  }
  SimpleCycle cycle = (via == NeedRow::of_edge ? cheapest_cycle_along(block.graph, EdgeId(need))
                                               : cheapest_cycle_along(block.graph, a, via, b))
                          .value_or(SimpleCycle());
  ensure(!cycle.edges.empty(), "a path inside a block closes to a cycle");
  if (is_allowed(block.graph, cycle)) return cycle;
  return block.sure_cycles[need];
}

}  // namespace pcycle
