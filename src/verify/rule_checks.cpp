// What each rule asks of one structure, and of one reroute.

#include <fmt/format.h>

#include <set>

#include "base/text.hpp"
#include "network/demands.hpp"
#include "network/graph.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

template <class Id>
bool passes_more_than(std::size_t times, const std::vector<Id>& ids) {
  const std::multiset all(ids.begin(), ids.end());
  return std::ranges::any_of(ids, [&](Id id) { return all.count(id) > times; });
}

/// A cut node's neighbours count only on the side of the arc.
bool encircles(const Network& network, const Failure& failure, const Structure& walk, NodeId served) {
  const auto passes = [&](NodeId node) { return std::ranges::count(walk.nodes, node) > 0; };
  const NodeId failed = failure.node.value();
  std::vector<NodeId> islands;
  return !passes(failed) && std::ranges::all_of(failure.links, [&](LinkId link) {
    const NodeId neighbour = other_end(network.link(link), failed);
    if (passes(neighbour)) return true;
    if (islands.empty()) islands = components(adjacency(network), failure.links);
    return islands[index(neighbour)] != islands[index(served)];
  });
}

/// Of a reroute for any unit between the ends of its arc.
Fault bypass_fault(const Network& network, const Rule& rule, const Failure& failure,
                   const Structure& structure, Arc arc) {
  if (rule.serves_demands()) return "it has node_failures or arcs, although backups say what the copies do";
  if (!rule.straddling && arc.hops + 1 != structure.links.size()) return "a ring restores only its own links";
  if (!failure.node) return std::nullopt;
  if (!rule.fails_nodes()) return "it gives bypasses, which link protection forbids";
  if (rule.bypasses == Rule::Bypasses::encircling &&
      !encircles(network, failure, structure, structure.first_of(arc)))
    return "it does not encircle a node that it protects";
  return std::nullopt;
}

/// Of a reroute for one demand.
Fault backup_fault(const Network& network, const Restoration& restoration, NodePair ends,
                   const Reroute& reroute) {
  const std::size_t number = reroute.demand.value();
  if (!restoration.rule.serves_demands())
    return "it has backups, which only the rules segment and path, whole services and latency limits call "
           "for";
  if (number >= network.demands().size()) return "a backup is for a demand that does not exist";
  const Demand& demand = network.demands()[number];
  const auto fault = [&](std::string_view cause) {
    return fmt::format("a backup of demand {} {}", number + 1, cause);
  };
  if (restoration.rule.is_end_to_end()) {
    if (reroute.failure) return fault("depends on the failure, which the rule path forbids");
    if (ends != NodePair(std::minmax(demand.source, demand.target))) return fault("does not join its ends");
    return std::nullopt;
  }
  if (!reroute.failure || index(*reroute.failure) >= restoration.failures.size())
    return fault("needs a failure that the design is held to");
  const auto [from, to] = span_between(demand, ends);
  if (to == demand.route.size()) return fault("is switched off its route");
  const auto is_down = [&](LinkId link) { return restoration.failures[*reroute.failure].takes_down(link); };
  if (std::ranges::none_of(std::span(demand.route_links).subspan(from, to - from), is_down))
    return fault("bypasses nothing that has failed");
  if (restoration.rule.switches == Rule::Switches::beside_failure &&
      !std::ranges::all_of(std::span(demand.route_links).subspan(from, to - from), is_down))
    return fault("is not switched next to the failure");
  if (restoration.failures[*reroute.failure].node && !restoration.rule.fails_nodes())
    return fault("is for a node, which link protection forbids");
  return std::nullopt;
}

}  // namespace

Fault shape_fault(const Network& network, const Rule& rule, const Structure& structure) {
  const auto& nodes = structure.nodes;
  const auto& links = structure.links;
  const bool is_closed = rule.shape == Rule::Shape::cycles || rule.shape == Rule::Shape::walks;
  if (structure.copies < 1) return fmt::format("it has {} copies", structure.copies);
  if (nodes.size() < 2 || nodes.size() != links.size() + (is_closed ? 0 : 1)) {
    return fmt::format("{} and {} do not make a {}", counted(nodes.size(), "node"),
                       counted(links.size(), "link"), is_closed ? "cycle" : "path");
  }
  if (index(std::ranges::max(nodes)) >= network.nodes().size()) return "it passes a node that does not exist";
  if (index(std::ranges::max(links)) >= network.links().size()) return "it uses a link that does not exist";
  if (rule.shape == Rule::Shape::cycles && passes_more_than(1, nodes)) return "it passes a node twice";
  if (rule.shape == Rule::Shape::cycles && passes_more_than(1, links)) return "it uses a link twice";
  if (rule.shape == Rule::Shape::walks && passes_more_than(2, links))
    return "it passes a link more than twice";
  for (std::size_t i = 0; i < links.size(); ++i) {
    const NodeId next = structure.last_of({i, 1});
    if (joins(network.link(links[i]), nodes[i], next)) continue;
    return fmt::format("link {} does not join {} and {}", quote(network.link(links[i]).id),
                       quote(network.node(nodes[i]).id), quote(network.node(next).id));
  }
  if (structure.borrows != (rule.shape == Rule::Shape::shared_paths && !structure.reroutes.empty()))
    return "only shared backup paths borrow channels, and they all do";
  return std::nullopt;
}

Fault reroute_fault(const Network& network, const Restoration& restoration, const Structure& structure,
                    const Reroute& reroute) {
  const auto [start, hops] = reroute.arc;
  const std::size_t size = structure.links.size();
  if (start >= size || hops < 1 || hops > (size == structure.nodes.size() ? size - 1 : size - start))
    return "an arc is not part of it";
  if (reroute.first_copy < 0 || reroute.copies < 1 || reroute.copies > structure.copies - reroute.first_copy)
    return fmt::format("an arc is planned for copies that are not among its {}", structure.copies);
  if (reroute.demand) return backup_fault(network, restoration, structure.ends_of(reroute.arc), reroute);
  return bypass_fault(network, restoration.rule, restoration.failures[reroute.failure.value()], structure,
                      reroute.arc);
}

}  // namespace pcycle
