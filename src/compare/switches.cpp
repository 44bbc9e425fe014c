#include "compare/switches.hpp"

#include "network/geography.hpp"
#include "network/loads.hpp"

namespace pcycle {

Switches::Switches(const Network& network, bool by_link)
    : links_(network.links().size()),
      node_count_(network.nodes().size()),
      km_(all_lengths_km(network)),
      routes_(by_link ? links_ : 0),
      tallies_(links_ + node_count_) {
  if (!by_link) return;
  const std::vector<Units> load = working_units(network);
  for (const Demand& demand : network.demands()) {
    const Length length = length_of(demand.route_links, 0, demand.route_links.size());
    for (const LinkId link : demand.route_links) {
      const double share = static_cast<double>(demand.units) / static_cast<double>(load[index(link)]);
      for (const int measure : {0, 1}) routes_[index(link)][measure] += share * length[measure];
    }
  }
}

Switches::Length Switches::length_of(const std::vector<LinkId>& links, std::size_t first,
                                     std::size_t end) const {
  Length length{static_cast<double>(end - first), 0};
  for (std::size_t i = first; !km_.empty() && i < end; ++i) length[1] += km_[index(links[i])];
  return length;
}

void Switches::add_for_link(std::size_t place, const Switch& made) {
  add(index(made.working.route_links[place]), place, place + 1, made);
}

void Switches::add_for_node(std::size_t place, const Switch& made) {
  add(links_ + index(made.working.route[place]), place - 1, place + 1, made);
}

/// The route is down from its place `first` to `last`.
void Switches::add(std::size_t failure, std::size_t first, std::size_t last, const Switch& made) {
  Tally& tally = tallies_[failure];
  tally.acting.resize(node_count_);
  for (const NodeId node : made.nodes) tally.acting[index(node)] = true;
  const auto units = static_cast<double>(made.units);
  tally.units += units;
  tally.switchings += units * static_cast<double>(made.nodes.size());
  const auto& route = made.working.route_links;
  const auto [from, to] = made.span;
  const Length before = length_of(route, from, first);
  const Length after = length_of(route, last, to);
  const Length whole = routes_.empty() ? length_of(route, 0, route.size()) : routes_[failure];
  const Length left = length_of(route, from, to);
  const Length taken = length_of(made.links, 0, made.links.size());
  for (const int measure : {0, 1}) {
    tally.distance[measure] += units * std::max(before[measure], after[measure]);
    tally.restored[measure] += units * (whole[measure] - left[measure] + taken[measure]);
  }
}

void Switches::report(SchemeResult& result) const {
  Tally all;
  for (const auto& [units, switchings, distance, restored, acting] : tallies_) {
    all.units += units;
    all.switchings += switchings;
    for (const int measure : {0, 1}) {
      all.distance[measure] += distance[measure];
      all.restored[measure] += restored[measure];
    }
    result.most_switching_nodes =
        std::max<std::size_t>(result.most_switching_nodes, std::count(acting.begin(), acting.end(), true));
  }
  const auto mean = [&](double sum) { return all.units > 0 ? sum / all.units : 0; };
  result.switching_nodes = mean(all.switchings);
  result.switching_hops = mean(all.distance[0]);
  result.restored_hops = mean(all.restored[0]);
  if (km_.empty()) return;
  result.switching_km = mean(all.distance[1]);
  result.restored_km = mean(all.restored[1]);
}

}  // namespace pcycle
