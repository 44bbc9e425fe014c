#include "verify/structure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/containers.hpp"
#include "base/text.hpp"
#include "network/geography.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"

namespace pcycle {
namespace {

using Fault = std::optional<std::string>;
using Places = std::map<NodeId, std::size_t>;

bool exists(const Network& network, NodeId node) { return index(node) < network.nodes().size(); }
bool exists(const Network& network, LinkId link) { return index(link) < network.links().size(); }
bool exists(const Network& network, const Segment& segment) {
  return exists(network, std::max({segment.node, segment.first, segment.second}));
}

std::string name(const Network& network, NodeId node) {
  return exists(network, node) ? quote(network.node(node).id) : fmt::format("unknown node {}", index(node));
}

Fault shape_fault(const Network& network, const Cycle& cycle) {
  const std::size_t size = cycle.nodes.size();
  if (cycle.copies < 1) return fmt::format("it has {} copies", cycle.copies);
  if (size < 2 || cycle.links.size() != size) {
    return fmt::format("{} and {} do not make a cycle", counted(size, "node"),
                       counted(cycle.links.size(), "link"));
  }
  if (std::set(cycle.nodes.begin(), cycle.nodes.end()).size() != size) return "it passes a node twice";
  if (std::set(cycle.links.begin(), cycle.links.end()).size() != size) return "it uses a link twice";
  for (std::size_t i = 0; i < size; ++i) {
    if (!exists(network, cycle.links[i])) return "it uses a link that does not exist";
    const Link& link = network.link(cycle.links[i]);
    const NodeId next = cycle.nodes[(i + 1) % size];
    if (!joins(link, cycle.nodes[i], next)) {
      return fmt::format("link {} does not join {} and {}", quote(link.id), name(network, cycle.nodes[i]),
                         name(network, next));
    }
  }
  return std::nullopt;
}

/// Walks each bypass hop by hop, taking the copy's channel on each link.
Fault bypass_fault(const Design& design, const Cycle& cycle, const Places& places,
                   const NodeFailure& failure) {
  std::vector<bool> taken(cycle.nodes.size());
  for (const auto [from, to] : failure.bypasses) {
    const auto fault = [&, from = from, to = to](std::string_view cause) {
      return fmt::format("the bypass from {} to {} {}", name(design.network, from), name(design.network, to),
                         cause);
    };
    if (from == to || !places.contains(from) || !places.contains(to))
      return fault("is not an arc of the cycle");
    for (std::size_t at = places.at(from);; at = at + 1 == taken.size() ? 0 : at + 1) {
      if (cycle.nodes[at] == failure.node) return fault("runs into the failed node");
      if (cycle.nodes[at] == to) break;
      if (taken[at]) return fault("shares a channel with another");
      taken[at] = true;
    }
    const Bypass& first = failure.bypasses.front();
    if (design.protect == Protection::node_single &&
        std::minmax(from, to) != std::minmax(first.from, first.to)) {
      return fault("serves a second segment, which node-single forbids");
    }
  }
  return std::nullopt;
}

Fault arc_fault(const Network& network, const Cycle& cycle, const Places& places, Bypass bypass,
                Units first_copy, Units copies) {
  if (bypass.from == bypass.to || !places.contains(bypass.from) || !places.contains(bypass.to)) {
    return fmt::format("the bypass from {} to {} is not an arc of the cycle", name(network, bypass.from),
                       name(network, bypass.to));
  }
  if (first_copy < 0 || copies < 1 || copies > cycle.copies - first_copy)
    return fmt::format("an arc is planned for copies that are not among its {}", cycle.copies);
  return std::nullopt;
}

Fault backup_fault(const Design& design, const Backup& backup) {
  const Network& network = design.network;
  if (design.protect != Protection::segment && design.protect != Protection::path)
    return "it has backups, which only the rules segment and path allow";
  if (backup.demand >= network.demands().size()) return "a backup is for a demand that does not exist";
  const Demand& demand = network.demands()[backup.demand];
  const auto [from, to] = backup.bypass;
  const auto fault = [&](std::string_view cause) {
    return fmt::format("a backup of demand {} {}", backup.demand + 1, cause);
  };
  if (design.protect == Protection::path) {
    if (backup.failure) return fault("depends on the failure, which the rule path forbids");
    if (pair_key(from, to) != pair_key(demand.source, demand.target)) return fault("does not join its ends");
    return std::nullopt;
  }
  if (!backup.failure ||
      *backup.failure >= network.links().size() + network.nodes().size() + design.failures.size())
    return fault("needs a failure that the design is held to");
  if (std::count(demand.route.begin(), demand.route.end(), from) +
          std::count(demand.route.begin(), demand.route.end(), to) <
      2)
    return fault("is switched off its route");
  return std::nullopt;
}

Fault cycle_fault(const Design& design, const Cycle& cycle, bool by_backups) {
  if (by_backups && (!cycle.node_failures.empty() || !cycle.arcs.empty()))
    return "it has node_failures or arcs, although backups say what the copies do";
  if (auto fault = shape_fault(design.network, cycle)) return fault;
  if (design.protect == Protection::link && !cycle.node_failures.empty()) {
    return "it gives bypasses, which link protection forbids";
  }
  Places places;
  for (const NodeId node : cycle.nodes) places.emplace(node, places.size());
  std::map<NodeId, Units> used;
  for (const NodeFailure& failure : cycle.node_failures) {
    Fault fault = bypass_fault(design, cycle, places, failure);
    if (!exists(design.network, failure.node)) fault = "there is no such node";
    if (failure.copies < 1) fault = fmt::format("an entry uses {} copies", failure.copies);
    if (failure.copies > cycle.copies - used[failure.node])
      fault = fmt::format("more than its {} copies are used", cycle.copies);
    if (fault) return fmt::format("when {} fails, {}", name(design.network, failure.node), *fault);
    used[failure.node] += failure.copies;
  }
  for (const auto& [failure, bypass, first_copy, copies] : cycle.arcs) {
    if (failure >= design.failures.size()) return "an arc is planned for a failure that does not exist";
    if (auto fault = arc_fault(design.network, cycle, places, bypass, first_copy, copies)) return fault;
  }
  for (const Backup& backup : cycle.backups) {
    if (auto fault = backup_fault(design, backup)) return fault;
    if (auto fault =
            arc_fault(design.network, cycle, places, backup.bypass, backup.first_copy, backup.copies))
      return fault;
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

std::vector<std::string> structural_faults(const Design& design) {
  const Network& network = design.network;
  std::vector<std::string> faults;
  for (const Link& link : network.links()) {
    if (!link.cost) faults.push_back(fmt::format("link {} has no cost", quote(link.id)));
    if (design.constraints.max_km && !length_km(network, link))
      faults.push_back(fmt::format("link {} has no length for max_km", quote(link.id)));
  }
  const auto& [max_hops, max_km, detour, few_cycles, srlg, dual] = design.constraints;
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
  const bool by_backups = has_backups(design);
  if (by_backups && dual) faults.emplace_back("options: backups are not planned for dual failures");
  const bool is_path = design.protect == Protection::path;
  if (is_path && !design.unprotected.empty())
    faults.emplace_back("unprotected: the rule path gives up whole demands only");
  for (const UnprotectedDemand& item : design.unprotected_demands) {
    if (!is_path || item.demand >= network.demands().size())
      faults.push_back(
          fmt::format("unprotected: demand {} must exist, and the rule be path", item.demand + 1));
  }
  for (std::size_t i = 0; i < design.cycles.size(); ++i) {
    if (const auto fault = cycle_fault(design, design.cycles[i], by_backups))
      faults.push_back(fmt::format("cycles[{}]: {}", i, *fault));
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
