#include <fmt/format.h>

#include <cmath>
#include <map>

#include "base/text.hpp"
#include "network/cycle_limits.hpp"
#include "network/demands.hpp"
#include "network/loads.hpp"
#include "network/routing.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

struct Costs {
  double working = 0;
  double spare = 0;
};

Costs check_channels(const Design& design, Faults& faults) {
  const Network& network = design.network;
  std::vector<double> used(network.links().size());
  const auto take = [&](const std::vector<LinkId>& links, Units units, double& cost) {
    for (const LinkId link : links) {
      used[index(link)] += static_cast<double>(units);
      cost += static_cast<double>(units) * network.link(link).cost.value();
    }
  };
  Costs costs;
  for (const Demand& demand : network.demands()) take(demand.route_links, demand.units, costs.working);
  for (const Cycle& cycle : design.cycles) take(cycle.links, cycle.copies, costs.spare);
  for (std::size_t i = 0; i < used.size(); ++i) {
    const Link& link = network.links()[i];
    if (!link.capacity || used[i] <= static_cast<double>(*link.capacity)) continue;
    faults.push_back(fmt::format("link {} carries {} working and spare units, but its capacity is {}",
                                 quote(link.id), used[i], *link.capacity));
  }
  return costs;
}

void check_summary(const Design& design, Costs costs, Faults& faults) {
  constexpr double cost_tolerance = 1e-6;   // relative
  constexpr double ratio_tolerance = 6e-4;  // a file may give ratios to three places
  const auto check = [&](std::string_view figure, double stated, double actual, double tolerance) {
    if (std::abs(stated - actual) <= tolerance) return;
    faults.push_back(fmt::format("summary: {} is given as {}, but is {}", figure, stated, actual));
  };
  const Summary& summary = design.summary;
  check("working_cost", summary.working_cost, costs.working, cost_tolerance * costs.working);
  check("spare_cost", summary.spare_cost, costs.spare, cost_tolerance * costs.spare);

  // The ratios are held against the stated costs, so that one wrong cost is one fault.
  const auto ratio = [](double part, double whole) { return whole > 0 ? part / whole : 0; };
  check("redundancy", summary.redundancy, ratio(summary.spare_cost, summary.working_cost), ratio_tolerance);
  const double cost = minimised_cost(design);
  check("gap", summary.gap, ratio(cost - summary.lower_bound, cost), ratio_tolerance);
  if (!(summary.lower_bound <= cost * (1 + 1e-12))) {
    faults.push_back(fmt::format("summary: lower_bound {} is above {} {}", summary.lower_bound,
                                 design.constraints.detour ? "the total cost" : "spare_cost", cost));
  }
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

Faults constraint_faults(const Design& design) {
  Faults faults;
  const Costs costs = check_channels(design, faults);
  check_summary(design, costs, faults);
  check_trade(design, costs.spare, faults);
  const CycleLimits limits(design.network, design.constraints);
  for (std::size_t i = 0; i < design.cycles.size(); ++i) {
    const Cycle& cycle = design.cycles[i];
    if (!limits.allow(cycle.links))
      faults.push_back(fmt::format("cycles[{}]: {}", i,
                                   limits.candidates() ? "it is not one of the allowed candidates"
                                                       : "it is longer than max_hops or max_km allows"));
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
