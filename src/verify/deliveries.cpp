#include "verify/deliveries.hpp"

#include <fmt/core.h>

#include <span>

#include "base/containers.hpp"
#include "base/text.hpp"
#include "network/ids.hpp"

namespace pcycle {
namespace {

/// From the first place to the last, by Edmonds and Karp's method.
double greatest_flow(std::vector<std::vector<double>> room) {
  const std::size_t last = room.size() - 1;
  for (double flow = 0;;) {
    std::vector<std::size_t> before(room.size(), room.size());
    std::vector<std::size_t> reached{before[0] = 0};
    for (std::size_t i = 0; i < reached.size(); ++i) {
      for (std::size_t to = 0; to <= last; ++to) {
        if (before[to] <= last || room[reached[i]][to] <= 0) continue;
        before[to] = reached[i];
        reached.push_back(to);
      }
    }
    if (before[last] > last) return flow;
    double more = room[before[last]][last];
    for (std::size_t at = last; at > 0; at = before[at]) more = std::min(more, room[before[at]][at]);
    for (std::size_t at = last; at > 0; at = before[at]) {
      room[before[at]][at] -= more;
      room[at][before[at]] += more;
    }
    flow += more;
  }
}

std::size_t place_among(const std::vector<NodeId>& nodes, NodeId node) {
  return std::find(nodes.begin(), nodes.end(), node) - nodes.begin();
}

}  // namespace

Deliveries::Deliveries(const Design& design, CycleFinder& limits, const LitCopies& lit,
                       std::vector<std::string>& faults)
    : design_(design),
      network_(design.network),
      adjacency_(adjacency(network_)),
      groups_(network_.links().size()),
      given_up_(network_.demands().size()) {
  for (std::size_t link = 0; link < network_.links().size(); ++link) down_.push_back({link_at(link)});
  for (const auto& around : adjacency_) {
    down_.emplace_back();
    for (const auto& hop : around) down_.back().push_back(hop.link);
  }
  for (const MultipleFailure& group : design.failures) {
    for (const LinkId link : group.links) groups_[index(link)].push_back(islands_.size());
    down_.push_back(group.links);
    islands_.push_back(components(adjacency_, group.links));
  }
  std::vector<std::vector<Planned>> plans(down_.size());
  for (std::size_t cycle = 0; cycle < design.cycles.size(); ++cycle) {
    for (const Backup& backup : design.cycles[cycle].backups) {
      for (const std::size_t failure : backup.failure
                                           ? std::vector{*backup.failure}
                                           : failures_to_survive(network_.demands()[backup.demand]))
        plans[failure].push_back({cycle, &backup});
    }
  }
  hops_.resize(down_.size());
  for (std::size_t failure = 0; failure < plans.size(); ++failure) {
    if (const std::string fault = replay(failure, plans[failure], lit); !fault.empty())
      faults.push_back(fmt::format("when {} fails, {}", name_of(failure), fault));
  }
  for (const UnprotectedDemand& item : design.unprotected_demands) {
    given_up_[item.demand] = true;
    if (could_have_backup(network_.demands()[item.demand], limits))
      faults.push_back(fmt::format("demand {} is listed as unprotected, but an allowed cycle could serve it",
                                   item.demand + 1));
  }
}

std::string Deliveries::name_of(std::size_t failure) const {
  const std::size_t links = network_.links().size();
  const std::size_t nodes = network_.nodes().size();
  if (failure < links) return "link " + quote(network_.links()[failure].id);
  if (failure < links + nodes) return "node " + quote(network_.nodes()[failure - links].id);
  return "group " + quote(design_.failures[failure - links - nodes].group);
}

/// Those that cut its route, and leave its ends joined.
std::vector<std::size_t> Deliveries::failures_to_survive(const Demand& demand) const {
  const std::size_t links = network_.links().size();
  std::vector<std::size_t> failures;
  for (std::size_t i = 0; i < demand.route_links.size(); ++i) {
    failures.push_back(index(demand.route_links[i]));
    if (i > 0) failures.push_back(links + index(demand.route[i]));
    for (const std::size_t group : groups_[index(demand.route_links[i])]) {
      if (islands_[group][index(demand.source)] == islands_[group][index(demand.target)])
        failures.push_back(links + adjacency_.size() + group);
    }
  }
  sort_unique(failures);
  return failures;
}

/// Walks each arc hop by hop, taking its copies' channels on each link. Returns a fault, if there is one.
std::string Deliveries::replay(std::size_t failure, const std::vector<Planned>& plan, const LitCopies& lit) {
  std::string fault;
  std::vector<std::tuple<std::size_t, std::size_t, Units, Units>>
      taken;  // a cycle, a place, a range of copies
  for (const auto& [number, backup] : plan) {
    const Cycle& cycle = design_.cycles[number];
    const auto [from, to] = backup->bypass;
    for (std::size_t at = place_among(cycle.nodes, from); cycle.nodes[at] != to;
         at = (at + 1) % cycle.nodes.size()) {
      if (place_in(down_[failure], cycle.links[at]) >= 0)
        fault = fmt::format("a backup of demand {} runs along a failed link of cycles[{}]",
                            backup->demand + 1, number);
      taken.emplace_back(number, at, backup->first_copy, backup->first_copy + backup->copies);
    }
    const std::size_t a = place_among(network_.demands()[backup->demand].route, from);
    const std::size_t b = place_among(network_.demands()[backup->demand].route, to);
    auto& hops = hops_[failure][backup->demand];
    hops.push_back(
        {std::min(a, b), std::max(a, b), lit(number, backup->bypass, backup->first_copy, backup->copies)});
    const Demand& demand = network_.demands()[backup->demand];
    const auto is_down = [&](LinkId link) { return place_in(down_[failure], link) >= 0; };
    const auto links =
        std::span(demand.route_links).subspan(hops.back().from, hops.back().to - hops.back().from);
    if (std::none_of(links.begin(), links.end(), is_down))
      fault = fmt::format("a backup of demand {} bypasses nothing that has failed", backup->demand + 1);
    if (hops.back().units < static_cast<double>(backup->copies))
      fault = fmt::format("a backup of demand {} on cycles[{}] is out of reach", backup->demand + 1, number);
  }
  std::sort(taken.begin(), taken.end());
  const auto clash = std::adjacent_find(taken.begin(), taken.end(), [](const auto& a, const auto& b) {
    return get<0>(a) == get<0>(b) && get<1>(a) == get<1>(b) && get<2>(b) < get<3>(a);
  });
  return clash == taken.end() ? fault
                              : fmt::format("two backups on cycles[{}] share a channel", get<0>(*clash));
}

bool Deliveries::could_have_backup(const Demand& demand, CycleFinder& limits) const {
  std::vector<LinkId> barred;
  for (const std::size_t failure : failures_to_survive(demand))
    barred.insert(barred.end(), down_[failure].begin(), down_[failure].end());
  sort_unique(barred);
  const std::vector<NodeId> islands = components(adjacency_, barred);
  return islands[index(demand.source)] == islands[index(demand.target)] &&
         (!limits.limit().is_limit() || !limits.cycle_around({demand.source, demand.target}, barred).empty());
}

double Deliveries::delivered(std::size_t failure, const Demand& demand) const {
  const auto found = hops_[failure].find(number_of(demand));
  if (found == hops_[failure].end()) return 0;
  const auto units = static_cast<double>(demand.units);
  const auto is_down = [&](LinkId link) { return place_in(down_[failure], link) >= 0; };
  const auto& links = demand.route_links;
  const std::size_t first = std::find_if(links.begin(), links.end(), is_down) - links.begin();
  const std::size_t last = links.rend() - std::find_if(links.rbegin(), links.rend(), is_down);
  double past_all = 0;
  for (const Hop& hop : found->second) past_all += hop.from <= first && hop.to >= last ? hop.units : 0;
  if (past_all >= units) return units;
  std::vector<std::vector<double>> room(demand.route.size(), std::vector<double>(demand.route.size()));
  for (std::size_t i = 0; i < links.size(); ++i) room[i][i + 1] = is_down(links[i]) ? 0 : units;
  for (const Hop& hop : found->second) room[hop.from][hop.to] += hop.units;
  return std::min(units, greatest_flow(std::move(room)));
}

}  // namespace pcycle
