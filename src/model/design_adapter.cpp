#include "model/design_adapter.hpp"

#include <map>
#include <set>

#include "network/graph.hpp"

namespace pcycle {
namespace {

/// `places` is working space, with room for each node.
Structure structure_of(const Failures& failures, const Cycle& cycle, std::vector<std::size_t>& places) {
  Structure made{cycle.nodes, cycle.links, cycle.copies, {}, cycle.kept, false, cycle.band_ends};
  for (std::size_t place = 0; place < cycle.nodes.size(); ++place) places[index(cycle.nodes[place])] = place;
  const auto arc_of = [&](Bypass bypass) {
    return made.arc_between(places[index(bypass.from)], places[index(bypass.to)]);
  };
  std::map<NodeId, Units> used;
  for (const auto& [node, copies, bypasses] : cycle.node_failures) {
    for (const Bypass bypass : bypasses)
      made.reroutes.push_back({failures.of(node), {}, arc_of(bypass), used[node], copies});
    used[node] += copies;
  }
  for (const auto& [listed, bypass, first_copy, copies] : cycle.arcs)
    made.reroutes.push_back({failures.of_listed(listed), {}, arc_of(bypass), first_copy, copies});
  for (const auto& [demand, bypass, first_copy, copies, failure] : cycle.backups) {
    made.reroutes.push_back({failure ? std::optional(failure_at(*failure)) : std::nullopt, demand,
                             arc_of(bypass), first_copy, copies});
  }
  return made;
}

Cycle cycle_of(const Failures& failures, const Structure& structure) {
  Cycle cycle{.nodes = structure.nodes,
              .links = structure.links,
              .copies = structure.copies,
              .kept = structure.kept,
              .band_ends = structure.band_ends};
  std::map<std::pair<NodeId, Units>, NodeFailure> by_node;  // and by first copy
  for (const auto& [id, demand, arc, first_copy, copies] : structure.reroutes) {
    const Bypass bypass{structure.first_of(arc), structure.last_of(arc)};
    if (demand) {
      cycle.backups.push_back(
          {*demand, bypass, first_copy, copies, id ? std::optional(index(*id)) : std::nullopt});
    } else if (const Failure& failure = failures[id.value()]; failure.listed) {
      cycle.arcs.push_back({*failure.listed, bypass, first_copy, copies});
    } else if (failure.node) {
      const auto entry = by_node.try_emplace({*failure.node, first_copy}, NodeFailure{*failure.node, copies});
      entry.first->second.bypasses.push_back(bypass);
    }
  }
  for (auto& entry : by_node) cycle.node_failures.push_back(std::move(entry.second));
  std::stable_sort(cycle.arcs.begin(), cycle.arcs.end(),
                   [](const PlannedArc& a, const PlannedArc& b) { return a.failure < b.failure; });
  return cycle;
}

}  // namespace

Restoration restoration_of(const Design& design) {
  const Network& network = design.network;
  Restoration made{rule_for(rule_for(design.protect), network, design.constraints.grid), design.constraints,
                   Failures(network, design.failures)};
  std::vector<std::size_t> places(network.nodes().size());
  for (const Cycle& cycle : design.cycles)
    made.structures.push_back(structure_of(made.failures, cycle, places));
  for (const auto& [where, units, reason] : design.unprotected) {
    if (const auto* segment = std::get_if<Segment>(&where)) {
      made.losses.push_back(
          {made.failures.of(segment->node), std::minmax(segment->first, segment->second), units, reason});
    } else {
      const Link& link = network.link(std::get<LinkId>(where));
      made.losses.push_back(
          {Failures::of(std::get<LinkId>(where)), std::minmax(link.source, link.target), units, reason});
    }
  }
  for (std::size_t listed = 0; listed < design.failures.size(); ++listed) {
    for (const auto& [units, reason] : design.failures[listed].losses)
      made.losses.push_back({made.failures.of_listed(listed), {}, units, reason});
  }
  made.given_up = design.unprotected_demands;
  made.too_slow = design.too_slow;
  made.failures.give_up(network, made.too_slow);
  made.serves_longest_first = design.serves_longest_first;
  add_link_reroutes(network, made);
  return made;
}

void write_into(Design& design, const Restoration& restoration) {
  const Failures& failures = restoration.failures;
  for (const Structure& structure : restoration.structures)
    design.cycles.push_back(cycle_of(failures, structure));
  for (const Loss& loss : restoration.losses) {
    if (const auto listed = failures[loss.failure].listed) {
      design.failures[*listed].losses.push_back({loss.units, loss.reason});
    } else {
      design.unprotected.push_back(unprotected_of(failures, loss));
    }
  }
  design.unprotected_demands = restoration.given_up;
  design.too_slow = restoration.too_slow;
  design.serves_longest_first = restoration.serves_longest_first;
}

Unprotected unprotected_of(const Failures& failures, const Loss& single) {
  const Failure& failure = failures[single.failure];
  if (!failure.node) return {failure.links.front(), single.units, single.reason};
  return {Segment{*failure.node, single.ends.first, single.ends.second}, single.units, single.reason};
}

void add_link_reroutes(const Network& network, Restoration& restoration) {
  Rule& rule = restoration.rule;
  const auto has_backups = [](const Structure& cycle) {
    return std::ranges::any_of(cycle.reroutes, [](const Reroute& each) { return each.demand.has_value(); });
  };
  if (rule.shape != Rule::Shape::cycles || rule.is_end_to_end() || rule.tells_units_apart) return;
  if (rule.serves_demands() && std::ranges::any_of(restoration.structures, has_backups)) return;
  if (rule.serves_demands()) rule = rule_for(Protection::node);
  const Adjacency hops = adjacency(network);
  for (Structure& cycle : restoration.structures) {
    std::erase_if(cycle.reroutes, [&](const Reroute& earlier) {
      return !earlier.demand && restoration.failures[earlier.failure.value()].is_one_link();
    });
    std::vector<std::optional<std::size_t>> places(hops.size());
    for (std::size_t place = 0; place < cycle.nodes.size(); ++place)
      places[index(cycle.nodes[place])] = place;
    // A cycle has two arcs between the ends of a link, and one of them may be that link.
    for (std::size_t from = 0; from < cycle.nodes.size(); ++from) {
      for (const auto [node, link] : hops[index(cycle.nodes[from])]) {
        const auto to = places[index(node)];
        if (!to || cycle.links[from] == link || (!rule.straddling && cycle.links[*to] != link)) continue;
        cycle.reroutes.push_back({Failures::of(link), {}, cycle.arc_between(from, *to), 0, cycle.copies});
      }
    }
  }
}

std::vector<Units> envelope_of(const Design& design) {
  std::vector<Units> units(design.network.links().size());
  for (const Cycle& cycle : design.cycles) {
    for (const LinkId link : cycle.links) units[index(link)] += cycle.copies;
    for (const LinkId link : straddling_links(design.network, cycle)) units[index(link)] += 2 * cycle.copies;
  }
  return units;
}

std::vector<Units> headroom_of(const Design& design) {
  std::vector<Units> units = envelope_of(design);
  for (const Demand& demand : design.network.demands()) {
    for (const LinkId link : demand.route_links)
      units[index(link)] -= is_protected(demand) ? demand.units : 0;
  }
  return units;
}

std::vector<LinkId> straddling_links(const Network& network, const Cycle& cycle) {
  std::vector<bool> on_cycle(network.nodes().size());
  for (const NodeId node : cycle.nodes) on_cycle[index(node)] = true;
  const std::set own(cycle.links.begin(), cycle.links.end());
  std::vector<LinkId> found;
  for (std::size_t i = 0; i < network.links().size(); ++i) {
    const Link& link = network.links()[i];
    if (on_cycle[index(link.source)] && on_cycle[index(link.target)] && !own.contains(link_at(i)))
      found.push_back(link_at(i));
  }
  return found;
}

}  // namespace pcycle
