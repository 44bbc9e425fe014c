#include "verify/structure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/containers.hpp"
#include "base/text.hpp"
#include "network/geography.hpp"
#include "network/ids.hpp"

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

Fault cycle_fault(const Design& design, const Cycle& cycle) {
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
    if (bypass.from == bypass.to || !places.contains(bypass.from) || !places.contains(bypass.to)) {
      return fmt::format("the bypass from {} to {} is not an arc of the cycle",
                         name(design.network, bypass.from), name(design.network, bypass.to));
    }
    if (first_copy < 0 || copies < 1 || copies > cycle.copies - first_copy)
      return fmt::format("an arc is planned for copies that are not among its {}", cycle.copies);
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
      return fmt::format("number {} is not the one that the options ask for there", i + 1);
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
  for (std::size_t i = 0; i < design.cycles.size(); ++i) {
    if (const auto fault = cycle_fault(design, design.cycles[i]))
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
