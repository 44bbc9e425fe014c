#include "protection/block.hpp"

#include <cmath>
#include <map>
#include <numeric>
#include <tuple>

#include "network/graph.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "protection/ring.hpp"

namespace pcycle {
namespace {

constexpr int no_block = -1;

/// The largest step that divides every cost, among the multiples of a thousandth.
double common_step(const std::vector<Block::Edge>& edges) {
  constexpr double parts = 1000;
  std::int64_t step = 0;
  for (const auto& edge : edges) {
    const double scaled = edge.cost * parts;
    if (std::abs(scaled - std::round(scaled)) > 1e-14 * scaled) return 0;
    step = std::gcd(step, std::llround(scaled));
  }
  return static_cast<double>(step) / parts;
}

/// The mean cost of an edge. Where costs are far apart some may mean "never use this", so it is then the
/// mean along the cheapest rings that meet the needs.
double typical_cost(const Block& block) {
  constexpr double far_apart = 1e3;
  constexpr double widest_span = 1e15;  // that the solvers take
  double total = 0;
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  for (const auto& edge : block.edges) {
    total += edge.cost;
    most = std::max(most, edge.cost);
    if (edge.cost > 0) least = std::min(least, edge.cost);
  }
  if (most <= far_apart * least) return total / block.edge_count();
  double paid = 0;
  double units = 0;
  for (int need = 0; need < block.need_count(); ++need) {
    if (block.needs[need] == 0) continue;
    const Ring ring = cheapest_ring_along(block, need);
    paid += static_cast<double>(block.needs[need]) * cost_of(block, ring);
    units += static_cast<double>(block.needs[need]) * size_of(ring.edges);
  }
  return std::max({paid / std::max(units, 1.0), least, most / widest_span});
}

void rescale_costs(Block& block) {
  const double typical = typical_cost(block);
  if (typical == 0) return;
  block.cost_scale = std::ldexp(1.0, std::ilogb(std::max(typical, 1e-300)));
  block.cost_step = common_step(block.edges) / block.cost_scale;
  for (auto& edge : block.edges) edge.cost /= block.cost_scale;
}

int vertex_of(const Block& block, NodeId node) {
  return static_cast<int>(std::lower_bound(block.nodes.begin(), block.nodes.end(), node) -
                          block.nodes.begin());
}

Block block_of_links(const Network& network, const std::vector<LinkId>& links,
                     const std::vector<Units>& load) {
  Block block;
  block.links = links;
  for (const LinkId link : links) {
    block.nodes.insert(block.nodes.end(), {network.link(link).source, network.link(link).target});
  }
  sort_unique(block.nodes);
  block.arcs.resize(block.nodes.size());
  block.through.resize(block.nodes.size());
  for (const LinkId id : links) {
    const Link& link = network.link(id);
    const int a = vertex_of(block, link.source);
    const int b = vertex_of(block, link.target);
    block.arcs[a].push_back({b, block.edge_count()});
    block.arcs[b].push_back({a, block.edge_count()});
    block.edges.push_back({a, b, link.cost.value()});
    block.needs.push_back(load[index(id)]);
  }
  return block;
}

/// Units by (middle node, lower end, higher end, block). A segment whose links lie in two blocks has none.
using SegmentLoads = std::map<std::tuple<NodeId, NodeId, NodeId, int>, Units>;

SegmentLoads segment_loads(const Network& network, const std::vector<int>& block_of) {
  SegmentLoads loads;
  for (const Demand& demand : network.demands()) {
    for (std::size_t i = 1; i + 1 < demand.route.size(); ++i) {
      const int in = block_of[index(demand.route_links[i - 1])];
      const int out = block_of[index(demand.route_links[i])];
      const auto [low, high] = std::minmax(demand.route[i - 1], demand.route[i + 1]);
      loads[{demand.route[i], low, high, in == out ? in : no_block}] += demand.units;
    }
  }
  return loads;
}

}  // namespace

Needs needs_of(const Network& network, Protection rule) {
  Needs needs;
  const std::vector<Units> load = working_units(network);
  needs.working_cost = cost_of_units(network, load);

  std::vector<int> block_of(load.size(), no_block);
  for (const auto& links : blocks(network)) {
    if (std::none_of(links.begin(), links.end(), [&](LinkId link) { return load[index(link)] > 0; }))
      continue;
    if (links.size() == 1) {
      needs.unprotected.push_back({links.front(), load[index(links.front())], "bridge"});
      continue;
    }
    for (const LinkId link : links) block_of[index(link)] = size_of(needs.blocks);
    needs.blocks.push_back(block_of_links(network, links, load));
    needs.blocks.back().rule = rule;
  }

  for (const auto& [key, units] :
       rule == Protection::link ? SegmentLoads() : segment_loads(network, block_of)) {
    const auto [via, a, b, home] = key;
    if (home == no_block) {
      needs.unprotected.push_back({Segment{via, a, b}, units, "cut node"});
      continue;
    }
    Block& block = needs.blocks[home];
    block.through[vertex_of(block, via)].push_back(block.need_count());
    block.segments.push_back({vertex_of(block, via), vertex_of(block, a), vertex_of(block, b)});
    block.needs.push_back(units);
  }
  for (Block& block : needs.blocks) rescale_costs(block);
  return needs;
}

}  // namespace pcycle
