#include "verify/constraints.hpp"

#include <fmt/core.h>

#include <map>

#include "base/text.hpp"
#include "network/demands.hpp"
#include "network/routing.hpp"

namespace pcycle {
namespace {

using Faults = std::vector<std::string>;

/// Returns the spare cost. Doubles cannot overflow on a damaged file.
double check_channels(const Design& design, Faults& faults) {
  const Network& network = design.network;
  std::vector<double> used(network.links().size());
  double spare_cost = 0;
  for (const Demand& demand : network.demands()) {
    for (const LinkId link : demand.route_links) used[index(link)] += static_cast<double>(demand.units);
  }
  for (const Cycle& cycle : design.cycles) {
    for (const LinkId link : cycle.links) {
      used[index(link)] += static_cast<double>(cycle.copies);
      spare_cost += static_cast<double>(cycle.copies) * network.link(link).cost.value_or(0);
    }
  }
  for (std::size_t i = 0; i < used.size(); ++i) {
    const Link& link = network.links()[i];
    if (!link.capacity || used[i] <= static_cast<double>(*link.capacity)) continue;
    faults.push_back(fmt::format("link {} carries {} working and spare units, but its capacity is {}",
                                 quote(link.id), used[i], *link.capacity));
  }
  return spare_cost;
}

/// Kept units may be on routes of any length.
void check_routes(const Design& design, Faults& faults) {
  const Network& network = design.network;
  if (design.kept_routes.empty() && !design.constraints.detour) return;
  std::map<ShareKey, double> not_kept;
  for (const Demand& demand : network.demands())
    not_kept[share_key(demand)] += static_cast<double>(demand.units);
  for (std::size_t i = 0; i < design.kept_routes.size(); ++i) {
    const Demand& kept = design.kept_routes[i];
    if (kept.units > 0 && (not_kept[share_key(kept)] -= static_cast<double>(kept.units)) >= 0) continue;
    faults.push_back(
        fmt::format("kept_routes[{}]: the design does not have these {} units on this route", i, kept.units));
  }
  if (!design.constraints.detour) return;
  const Network shortest = with_cheapest_routes(network);
  for (std::size_t i = 0; i < network.demands().size(); ++i) {
    const Demand& demand = network.demands()[i];
    const auto extra = std::ssize(demand.route_links) - std::ssize(shortest.demands()[i].route_links);
    if (extra <= *design.constraints.detour || not_kept[share_key(demand)] <= 0) continue;
    faults.push_back(
        fmt::format("demand {} to {} takes {} more than its shortest route, but the detour is at most {}",
                    quote(network.node(demand.source).id), quote(network.node(demand.target).id),
                    counted(extra, "hop"), *design.constraints.detour));
  }
}

void check_trade(const Design& design, double spare_cost, Faults& faults) {
  const auto& slack = design.constraints.few_cycles;
  const auto& before = design.before_few_cycles;
  if (!slack) return;
  if (!before) {
    faults.emplace_back("few_cycles is given, but not the figures before it");
  } else if (spare_cost > before->spare_cost * (1 + *slack + 1e-9) || design.cycles.size() > before->cycles) {
    faults.push_back(fmt::format("few_cycles {} does not allow {} at {}, after {} at {}", *slack,
                                 counted(design.cycles.size(), "cycle"), spare_cost, before->cycles,
                                 before->spare_cost));
  }
}

}  // namespace

std::vector<std::string> constraint_faults(const Design& design, const CycleLimits& limits) {
  Faults faults;
  check_trade(design, check_channels(design, faults), faults);
  for (std::size_t i = 0; i < design.cycles.size(); ++i) {
    const Cycle& cycle = design.cycles[i];
    if (!limits.allow(cycle.links))
      faults.push_back(fmt::format("cycles[{}]: it is longer than max_hops or max_km allows", i));
    if (cycle.kept < 0 || cycle.kept > cycle.copies) {
      faults.push_back(
          fmt::format("cycles[{}]: it has {} copies, but {} were to be kept", i, cycle.copies, cycle.kept));
    }
  }
  double kept = 0;
  for (const Cycle& cycle : design.cycles) kept += static_cast<double>(cycle.kept);
  if (design.kept_copies && static_cast<double>(*design.kept_copies) != kept) {
    faults.push_back(fmt::format("summary: kept_copies is given as {}, but the cycles' kept come to {}",
                                 *design.kept_copies, kept));
  }
  check_routes(design, faults);
  return faults;
}

}  // namespace pcycle
