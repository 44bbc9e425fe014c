#include "problem/needs.hpp"

#include <fmt/core.h>

#include <map>
#include <numeric>
#include <tuple>

#include "cycles/simple_cycle.hpp"
#include "network/cycle_limits.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "pcycle/error.hpp"
#include "problem/routes.hpp"
#include "problem/scaling.hpp"

namespace pcycle {
namespace {

/// Which links and segments an allowed cycle can protect: those whose ends it passes.
class Shelter : public BlockMap {
 public:
  Shelter(const Network& network, const Constraints& constraints)
      : BlockMap(network),
        network_(network),
        limits_(network, constraints),
        beyond_(beyond_limits(constraints)) {}

  CycleLimits& limits() { return limits_; }

  /// Empty if it can be protected.
  std::string_view why_not(LinkId link) {
    if (is_bridge(link)) return "bridge";
    return why_not(network_.link(link).source, network_.link(link).target);
  }

  std::string_view why_not(NodeId via, LinkId in, LinkId out) {
    if (block_of(in) != block_of(out)) return "cut node";
    return why_not(other_end(network_.link(in), via), other_end(network_.link(out), via));
  }

 private:
  std::string_view why_not(NodeId a, NodeId b) {
    return limits_.limit().is_limit() && limits_.cycle_through(a, b).empty() ? std::string_view(beyond_) : "";
  }

  const Network& network_;
  CycleLimits limits_;
  std::string beyond_;
};

struct SegmentLoad {
  Units units = 0;
  LinkId in{};  ///< one pair of links that make the segment
  LinkId out{};
};

/// By middle node, lower end and higher end.
using SegmentLoads = std::map<std::tuple<NodeId, NodeId, NodeId>, SegmentLoad>;

void add_load(SegmentLoads& loads, NodeId via, Hop in, Hop out, Units units) {
  loads
      .try_emplace({via, std::min(in.to, out.to), std::max(in.to, out.to)}, SegmentLoad{0, in.link, out.link})
      .first->second.units += units;
}

SegmentLoads segment_loads(const Network& network, Protection rule, bool even_if_idle) {
  SegmentLoads loads;
  if (rule == Protection::link) return loads;
  for (const auto& [source, target, units, route, links] : network.demands()) {
    for (std::size_t i = 1; i + 1 < route.size(); ++i)
      add_load(loads, route[i], {route[i - 1], links[i - 1]}, {route[i + 1], links[i]}, units);
  }
  const Adjacency hops = even_if_idle ? adjacency(network) : Adjacency();
  for (std::size_t via = 0; via < hops.size(); ++via) {
    for (const Hop& in : hops[via]) {
      for (const Hop& out : hops[via]) {
        if (in.to < out.to) add_load(loads, node_at(via), in, out, 0);
      }
    }
  }
  return loads;
}

class BlockBuilder {
 public:
  explicit BlockBuilder(const Problem& problem)
      : problem_(problem),
        network_(problem.network),
        shelter_(network_, problem.constraints),
        load_(working_units(network_)),
        whole_(problem.constraints.detour.has_value()) {}

  std::vector<Block> build() {
    make_blocks();
    for (const auto& [key, load] : segment_loads(network_, problem_.rule, whole_)) {
      const auto [via, a, b] = key;
      if (!shelter_.why_not(via, load.in, load.out).empty()) continue;
      Block& block = home_of(load.in);
      block.through[block.vertex_of(via)].push_back(block.need_count());
      block.segments.push_back({block.vertex_of(via), block.vertex_of(a), block.vertex_of(b)});
      block.needs.push_back(load.units);
    }
    for (std::size_t i = 0; i < problem_.kept_cycles.size(); ++i) keep(problem_.kept_cycles[i], i);
    for (Block& block : blocks_) {
      if (block.limit.is_limit()) find_sure_cycles(block);
      rescale_costs(block);
      add_capacities(block);
      for (const auto& [cycle, copies] : block.kept)
        block.sunk_cost += cost_of(block, cycle) * static_cast<double>(copies);
      if (whole_) add_flows(block);
    }
    return std::move(blocks_);
  }

 private:
  void make_blocks() {
    homes_.resize(shelter_.blocks().size());
    if (whole_) {
      std::vector<LinkId> all;
      for (std::size_t i = 0; i < load_.size(); ++i) all.push_back(link_at(i));
      if (!all.empty()) add_block(all);
      return;
    }
    const std::vector<Units> kept = spare_units(network_, problem_.kept_cycles);
    const auto is_used = [&](LinkId link) { return load_[index(link)] + kept[index(link)] > 0; };
    for (const auto& links : shelter_.blocks()) {
      if (links.size() == 1 || std::none_of(links.begin(), links.end(), is_used)) continue;
      homes_[shelter_.block_of(links.front())] = blocks_.size();
      add_block(links);
    }
  }

  Block& home_of(LinkId link) { return blocks_[homes_[shelter_.block_of(link)]]; }

  void add_block(const std::vector<LinkId>& links) {
    Block& block = blocks_.emplace_back();
    block.rule = problem_.rule;
    block.straddling = problem_.straddling;
    block.limit = shelter_.limits().limit();
    block.links = links;
    for (const LinkId link : links)
      block.nodes.insert(block.nodes.end(), {network_.link(link).source, network_.link(link).target});
    sort_unique(block.nodes);
    block.arcs.resize(block.nodes.size());
    block.through.resize(block.nodes.size());
    for (const LinkId id : links) {
      const Link& link = network_.link(id);
      const int a = block.vertex_of(link.source);
      const int b = block.vertex_of(link.target);
      block.arcs[a].push_back({b, block.edge_count()});
      block.arcs[b].push_back({a, block.edge_count()});
      block.edges.push_back(
          {a, b, link.cost.value(), shelter_.limits().extent(id), shelter_.why_not(id).empty()});
      block.needs.push_back(block.edges.back().protectable ? load_[index(id)] : 0);
    }
  }

  void keep(const Cycle& cycle, std::size_t number) {
    if (!shelter_.limits().allow(cycle.links)) {
      throw NoDesignError(fmt::format(
          "cycle {} of the kept design is longer than the limit allows; raise the limit", number + 1));
    }
    Block& block = home_of(cycle.links.front());
    const SimpleCycle simple = cycle_of_links(block, cycle.links);
    const auto same = std::find_if(block.kept.begin(), block.kept.end(),
                                   [&](const auto& kept) { return kept.cycle.edges == simple.edges; });
    (same == block.kept.end() ? block.kept.emplace_back(Block::Kept{simple}) : *same).copies += cycle.copies;
  }

  void find_sure_cycles(Block& block) {
    block.sure_cycles.resize(block.needs.size());
    for (int need = 0; need < block.need_count(); ++need) {
      if (!block.is_protectable(need)) continue;
      const auto [a, b] = need < block.edge_count() ? std::pair(block.edges[need].a, block.edges[need].b)
                                                    : std::pair(block.segment(need).a, block.segment(need).b);
      block.sure_cycles[need] =
          cycle_of_links(block, shelter_.limits().cycle_through(block.nodes[a], block.nodes[b]));
    }
  }

  void add_capacities(Block& block) const {
    constexpr double copies_for_a_channel = 100;
    double all_edges = 0;
    for (int edge = 0; edge < block.edge_count(); ++edge) {
      all_edges += block.edges[edge].cost;
      const auto capacity = network_.link(block.links[edge]).capacity;
      if (!capacity) continue;
      block.edges[edge].capacity_row = block.row_count();
      block.rooms.push_back(*capacity - load_[index(block.links[edge])]);
    }
    block.overflow_price = copies_for_a_channel * (all_edges > 0 ? all_edges : 1);
  }

  void add_flows(Block& block) const {
    block.working_cost = cost_of_units(network_, load_) / block.cost_scale;
    block.sunk_cost += block.working_cost;
    for (std::size_t i = 0; i < problem_.leeway.size(); ++i) {
      const auto [most_hops, least_cost] = problem_.leeway[i];
      if (most_hops == 0) continue;
      const Demand& demand = network_.demands()[i];
      FreeDemand& flow = block.flows.emplace_back(FreeDemand{i, block.vertex_of(demand.source),
                                                             block.vertex_of(demand.target), demand.units,
                                                             most_hops, least_cost / block.cost_scale});
      std::vector<int> edges;
      for (const LinkId link : demand.route_links) edges.push_back(block.edge_of(link));
      flow.usual = route_along(block, size_of(block.flows) - 1, std::move(edges), &flow.exposure);
      block.sunk_cost -= (flow.usual.cost - flow.least_cost) * static_cast<double>(flow.units);
    }
    shelter_usual_routes(block);
  }

  const Problem& problem_;
  const Network& network_;
  Shelter shelter_;
  std::vector<Units> load_;
  bool whole_;
  std::vector<Block> blocks_;
  std::vector<std::size_t> homes_;  ///< for each of the network's blocks
};

}  // namespace

std::vector<Block> blocks_for(const Problem& problem) { return BlockBuilder(problem).build(); }

std::vector<Unprotected> unprotectable(const Network& network, Protection rule,
                                       const Constraints& constraints) {
  Shelter shelter(network, constraints);
  std::vector<Unprotected> items;
  const std::vector<Units> load = working_units(network);
  for (std::size_t i = 0; i < load.size(); ++i) {
    const std::string_view reason = load[i] > 0 ? shelter.why_not(link_at(i)) : "";
    if (!reason.empty()) items.push_back({link_at(i), load[i], std::string(reason)});
  }
  for (const auto& [key, segment] : segment_loads(network, rule, false)) {
    const auto [via, a, b] = key;
    const std::string_view reason = shelter.why_not(via, segment.in, segment.out);
    if (!reason.empty()) items.push_back({Segment{via, a, b}, segment.units, std::string(reason)});
  }
  return items;
}

}  // namespace pcycle
