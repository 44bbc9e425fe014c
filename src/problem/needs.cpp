#include "problem/needs.hpp"

#include "network/ids.hpp"

namespace pcycle {

NetworkNeeds needs_of(const Network& routed, const Failures& failures) {
  NetworkNeeds needs(failures.size());
  for (const Demand& demand : routed.demands()) {
    failures.for_each_run(demand, [&](std::size_t failure, std::size_t first, std::size_t last) {
      const CutTraffic none{0, demand.route_links[first], demand.route_links[last - 1]};
      needs[failure]
          .try_emplace(std::minmax(demand.route[first], demand.route[last]), none)
          .first->second.units += demand.units;
    });
  }
  return needs;
}

void add_idle_needs(const Network& network, const Failures& failures, NetworkNeeds& needs) {
  for (std::size_t number = 0; number < failures.size(); ++number) {
    const auto& [links, node] = failures[number];
    for (const LinkId in : links) {
      for (const LinkId out : links) {
        const NodeId a = node ? other_end(network.link(in), *node) : network.link(in).source;
        const NodeId b = node ? other_end(network.link(out), *node) : network.link(out).target;
        if (a != b) needs[number].try_emplace(std::minmax(a, b), CutTraffic{0, in, out});
      }
    }
  }
}

Protectability::Protectability(const Network& network, const Constraints& constraints)
    : BlockMap(network), limits_(network, constraints), beyond_(beyond_limits(constraints)) {}

std::string_view Protectability::why_not(std::pair<NodeId, NodeId> ends, const CutTraffic& cut) {
  if (block_of(cut.first) != block_of(cut.last)) return "cut node";
  if (is_bridge(cut.first)) return "bridge";
  const bool too_far = limits_.limit().is_limit() && limits_.cycle_through(ends.first, ends.second).empty();
  return too_far ? std::string_view(beyond_) : "";
}

std::vector<Unprotected> unprotectable(const Network& network, Protection rule,
                                       const Constraints& constraints) {
  const Failures failures(network, fails_nodes(rule));
  const NetworkNeeds needs = needs_of(network, failures);
  Protectability protectability(network, constraints);
  std::vector<Unprotected> items;
  for (std::size_t number = 0; number < failures.size(); ++number) {
    for (const auto& [ends, cut] : needs[number]) {
      const std::string_view reason = cut.units > 0 ? protectability.why_not(ends, cut) : "";
      if (reason.empty()) continue;
      Unprotected& item = items.emplace_back(Unprotected{cut.first, cut.units, std::string(reason)});
      if (const auto node = failures[number].node) item.where = Segment{*node, ends.first, ends.second};
    }
  }
  return items;
}

}  // namespace pcycle
