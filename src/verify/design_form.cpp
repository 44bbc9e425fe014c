#include <fmt/format.h>

#include <map>
#include <set>

#include "base/containers.hpp"
#include "base/text.hpp"
#include "network/equipment.hpp"
#include "network/geography.hpp"
#include "network/loads.hpp"
#include "network/services.hpp"
#include "pcycle/error.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

bool exists(const Network& network, NodeId node) { return index(node) < network.nodes().size(); }
bool exists(const Network& network, LinkId link) { return index(link) < network.links().size(); }
bool exists(const Network& network, const Segment& segment) {
  return exists(network, std::max({segment.node, segment.first, segment.second}));
}

std::string name(const Network& network, NodeId node) {
  return exists(network, node) ? quote(network.node(node).id) : fmt::format("unknown node {}", index(node));
}

Fault cycle_fault(const Design& design, const Cycle& cycle) {
  const Network& network = design.network;
  if (auto fault = shape_fault(network, rule_for(design.protect), {cycle.nodes, cycle.links, cycle.copies}))
    return fault;
  std::vector<Bypass> bypasses;
  std::map<NodeId, Units> used;
  for (const auto& [node, copies, given] : cycle.node_failures) {
    const auto fault = [&, node = node](std::string_view cause) {
      return fmt::format("when {} fails, {}", name(network, node), cause);
    };
    if (!exists(network, node)) return fault("there is no such node");
    if (copies < 1) return fault(fmt::format("an entry uses {} copies", copies));
    if (copies > cycle.copies - used[node])
      return fault(fmt::format("more than its {} copies are used", cycle.copies));
    used[node] += copies;
    bypasses.insert(bypasses.end(), given.begin(), given.end());
  }
  for (const PlannedArc& arc : cycle.arcs) {
    if (arc.failure >= design.failures.size()) return "an arc is planned for a failure that does not exist";
    bypasses.push_back(arc.bypass);
  }
  for (const Backup& backup : cycle.backups) bypasses.push_back(backup.bypass);
  const std::set own(cycle.nodes.begin(), cycle.nodes.end());
  for (const auto [from, to] : bypasses) {
    if (from != to && own.contains(from) && own.contains(to)) continue;
    return fmt::format("the bypass from {} to {} is not an arc of the cycle", name(network, from),
                       name(network, to));
  }
  return std::nullopt;
}

Fault bands_fault(const Constraints& constraints, const Cycle& cycle) {
  const std::vector<Units>& ends = cycle.band_ends;
  if (!is_flexible(constraints))
    return ends.empty() ? Fault() : "it has bands, which are for a flexible grid";
  Units last = 0;
  for (const Units end : ends) {
    if (end <= last || end - last > slots_in_fibre(line_of(constraints)))
      return "a band is empty, or wider than a fibre";
    last = end;
  }
  if (last != cycle.copies) return "its last band must end at its last copy";
  for (const Backup& backup : cycle.backups) {
    const auto end = std::ranges::upper_bound(ends, backup.first_copy);
    if (end == ends.end() || backup.first_copy < 0 || backup.copies > *end - backup.first_copy)
      return fmt::format("the copies of demand {} are not within one band", backup.demand + 1);
  }
  return std::nullopt;
}

Fault grid_fault(const Design& design) {
  const std::optional<Equipment>& equipment = design.constraints.equipment;
  try {
    if (equipment) check_equipment(*equipment);
  } catch (const InputError& error) {
    return fmt::format("equipment: {}", error.what());
  }
  if (!is_flexible(design.constraints)) return std::nullopt;
  const Network& network = design.network;
  if (!equipment || all_lengths_km(network).size() != network.links().size())
    return "a flexible grid needs equipment, and the length of every link";
  const std::vector<Length> lengths = link_lengths(network);
  for (const Demand& demand : network.demands()) {
    if (!demand.service.gbps) return name_of(network, demand) + " has no rate, which a flexible grid needs";
    const Units slots =
        Ladder(*equipment, *demand.service.gbps).slots_on(sum_along(demand.route_links, lengths));
    if (demand.units != slots)
      return fmt::format("{} has {}, and its route needs {}", name_of(network, demand),
                         counted(demand.units, "slot"), slots);
  }
  return std::nullopt;
}

/// Those listed must be the ones that the options ask for.
Fault failures_fault(const Design& design) {
  std::vector<RiskGroup> asked = design.constraints.srlg;
  std::set<std::string> names;
  for (RiskGroup& group : asked) {
    sort_unique(group.links);
    if (group.name.empty() || !names.insert(group.name).second || group.links.empty() ||
        !exists(design.network, group.links.back()))
      return fmt::format("group {} needs a name of its own, and links of the network", quote(group.name));
  }
  const std::size_t links = design.constraints.dual ? design.network.links().size() : 0;
  if (const std::size_t count = asked.size() + links * (links - 1) / 2; count != design.failures.size())
    return fmt::format("the options ask for {}, but {} are listed", count, design.failures.size());
  for (std::size_t first = 0; first < links; ++first) {
    for (std::size_t second = first + 1; second < links; ++second)
      asked.push_back({"", {link_at(first), link_at(second)}});
  }
  for (std::size_t i = 0; i < asked.size(); ++i) {
    const MultipleFailure& listed = design.failures[i];
    if (listed.group != asked[i].name || listed.links != asked[i].links)
      return fmt::format("number {} is not the one that the options ask for there, which is {}", i + 1,
                         asked[i].name.empty() ? "a pair" : "group " + quote(asked[i].name));
    if (!(listed.cost_share >= 0 && listed.cost_share <= 1))
      return fmt::format("number {} has a cost_share that is not from 0 to 1", i + 1);
    if (std::any_of(listed.losses.begin(), listed.losses.end(),
                    [](const auto& loss) { return loss.units < 1; }))
      return fmt::format("number {} has a loss of less than 1 unit", i + 1);
  }
  return std::nullopt;
}

}  // namespace

Faults form_faults(const Design& design) {
  const Network& network = design.network;
  Faults faults;
  for (const Link& link : network.links()) {
    if (!link.cost) faults.push_back(fmt::format("link {} has no cost", quote(link.id)));
    if (design.constraints.max_km && !length_km(network, link))
      faults.push_back(fmt::format("link {} has no length for max_km", quote(link.id)));
  }
  const auto& [max_hops, max_km, detour, few_cycles, srlg, dual, grid, equipment, channel_gbps, candidates] =
      design.constraints;
  if (max_hops.value_or(2) < 2 || !(max_km.value_or(0) >= 0) || detour.value_or(0) < 0 ||
      !(few_cycles.value_or(0) >= 0)) {
    faults.emplace_back("options: one is out of range");
  }
  if (const auto fault = failures_fault(design)) faults.push_back("failures: " + *fault);
  for (const Demand& demand : network.demands()) {
    if (!demand.route_links.empty()) continue;
    faults.push_back(fmt::format("demand {} to {} has no route", name(network, demand.source),
                                 name(network, demand.target)));
  }
  const Rule& rule = rule_for(design.protect);
  if (grid == Grid::flex && design.certificate)
    faults.emplace_back("a design on a flexible grid has no certificate");
  if (rule.is_end_to_end() && dual)
    faults.emplace_back("options: the rule path does not plan for dual failures");
  const bool is_path = rule.is_end_to_end();
  if (is_path && !design.unprotected.empty())
    faults.emplace_back("unprotected: the rule path gives up whole demands only");
  for (const UnprotectedDemand& item : design.unprotected_demands) {
    if (!is_path || item.demand >= network.demands().size())
      faults.push_back(
          fmt::format("unprotected: demand {} must exist, and the rule be path", item.demand + 1));
  }
  const std::size_t failures = network.links().size() + network.nodes().size() + design.failures.size();
  for (const auto& [demand, failure, least] : design.too_slow) {
    if (demand >= network.demands().size() || failure.has_value() == is_path ||
        failure.value_or(0) >= failures)
      faults.push_back(fmt::format(
          "unprotected: demand {} must exist, and name a failure unless the rule is path", demand + 1));
  }
  if (std::string why = why_too_slow(network); !why.empty()) faults.push_back(std::move(why));
  if (const Fault fault = grid_fault(design)) {
    faults.push_back(*fault);
    return faults;
  }
  for (std::size_t i = 0; i < design.cycles.size(); ++i) {
    Fault fault = cycle_fault(design, design.cycles[i]);
    if (!fault) fault = bands_fault(design.constraints, design.cycles[i]);
    if (fault) faults.push_back(fmt::format("cycles[{}]: {}", i, *fault));
  }
  for (std::size_t i = 0; i < design.unprotected.size(); ++i) {
    const Unprotected& item = design.unprotected[i];
    if (item.units < 1 ||
        !std::visit([&](const auto& where) { return exists(network, where); }, item.where)) {
      faults.push_back(
          fmt::format("unprotected[{}]: it needs a place in the network and at least 1 unit", i));
    }
  }
  return faults;
}

}  // namespace pcycle
