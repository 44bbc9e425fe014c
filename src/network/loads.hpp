#pragma once

#include <algorithm>
#include <vector>

#include "pcycle/design.hpp"

namespace pcycle {

/// For each link, the units of the routes along it.
inline std::vector<Units> working_units(const Network& network) {
  std::vector<Units> units(network.links().size());
  for (const Demand& demand : network.demands()) {
    for (const LinkId link : demand.route_links) units[index(link)] += demand.units;
  }
  return units;
}

/// For each link, the copies along it.
inline std::vector<Units> spare_units(const Network& network, const std::vector<Cycle>& cycles) {
  std::vector<Units> units(network.links().size());
  for (const Cycle& cycle : cycles) {
    for (const LinkId link : cycle.links) units[index(link)] += cycle.copies;
  }
  return units;
}

/// The channels that the working and these spare units take beyond the links' capacities.
inline Units overflow_of(const Network& network, const std::vector<Units>& spare) {
  const std::vector<Units> working = working_units(network);
  Units overflow = 0;
  for (std::size_t link = 0; link < spare.size(); ++link) {
    if (const auto capacity = network.links()[link].capacity)
      overflow += std::max<Units>(0, working[link] + spare[link] - *capacity);
  }
  return overflow;
}

/// Every link must have a cost.
inline std::vector<double> link_costs(const Network& network) {
  std::vector<double> costs;
  for (const Link& link : network.links()) costs.push_back(link.cost.value());
  return costs;
}

inline double cost_of_units(const Network& network, const std::vector<Units>& units) {
  double cost = 0;
  for (std::size_t link = 0; link < units.size(); ++link) {
    cost += static_cast<double>(units[link]) * network.links()[link].cost.value();
  }
  return cost;
}

/// The sum of a figure that each link has.
inline double sum_along(const std::vector<LinkId>& links, const std::vector<double>& figures) {
  double sum = 0;
  for (const LinkId link : links) sum += figures[index(link)];
  return sum;
}

/// That sum along each demand's route.
inline std::vector<double> sums_along_routes(const Network& network, const std::vector<double>& figures) {
  std::vector<double> sums;
  for (const Demand& demand : network.demands()) sums.push_back(sum_along(demand.route_links, figures));
  return sums;
}

/// What the bound and the gap are for: the summary's spare cost or, with a detour, working plus spare.
inline double minimised_cost(const Design& design) {
  return design.summary.spare_cost + (design.constraints.detour ? design.summary.working_cost : 0);
}

/// Of all demands' routes.
inline double route_hops(const Network& network) {
  double hops = 0;
  for (const Demand& demand : network.demands()) hops += static_cast<double>(demand.route_links.size());
  return hops;
}

}  // namespace pcycle
