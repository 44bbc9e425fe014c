#include "studies/scheme_prices.hpp"

#include <map>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "lighting/priced_bill.hpp"
#include "lighting/settings.hpp"
#include "network/channels.hpp"
#include "network/geography.hpp"

namespace pcycle {

SchemePrices::SchemePrices(const Network& network, const Constraints& constraints, bool opaque)
    : network_(network),
      equipment_(constraints.equipment.value()),
      km_(all_lengths_km(network)),
      settings_(unlit_plan({.network = network, .constraints = constraints}, {.opaque = opaque})) {
  for (const Link& link : network.links()) {
    if (opaque && !(link.plant.occupied.empty() && link.plant.reserved.empty()))
      fail("link {} has slots that are taken, which the price of an opaque network cannot heed",
           quote(link.id));
  }
  if (!counts_slots(settings_)) modes_ = channel_modes(settings_);
  for (std::size_t link = 0; opaque && link < km_.size(); ++link)
    outfitters_.emplace_back(equipment_, settings_.channel_gbps.value(), km_[link], settings_.wavelengths);
}

double SchemePrices::of_loads(const std::vector<std::pair<Units, Units>>& links) const {
  Plan plan = settings_;
  for (std::size_t i = 0; i < links.size(); ++i) {
    for (LitFibres& alike :
         outfitters_[i].outfit(links[i].first + links[i].second, network_.links()[i].plant.fibres)) {
      alike.link = link_at(i);
      plan.fibres[i] += alike.pairs;
      plan.opaque.value().push_back(std::move(alike));
    }
  }
  return equipment_cost(plan).value();
}

double SchemePrices::transponder_price(double km) const {
  double least = any_length;
  for (const auto& [type, mode] : modes_) {
    if (!is_beyond(km, mode.reach_km))
      least = std::min(least, equipment_.transponders[type].price.value_or(0));
  }
  return least;
}

/// Each runs as far as it can.
template <class Visit>
void SchemePrices::for_each_stretch(const std::vector<NodeId>& nodes, const std::vector<LinkId>& links,
                                    const Visit& visit) const {
  for (std::size_t first = 0, last = 0; first < links.size(); first = last) {
    double km = km_[index(links[last++])];
    while (last < links.size() && !is_beyond(km + km_[index(links[last])], settings_.reach_km.value()))
      km += km_[index(links[last++])];
    visit(nodes[first], nodes[last], transponder_price(km));
  }
}

double SchemePrices::of_backups(const Switching& switching,
                                const std::vector<std::pair<Units, Units>>& links) const {
  double sum = 0;
  const auto light = [&](const std::vector<NodeId>& nodes, const std::vector<LinkId>& path, Units units) {
    for_each_stretch(nodes, path, [&](NodeId /*start*/, NodeId /*end*/, double price) {
      sum += 2 * price * static_cast<double>(units);
    });
  };
  for (const Demand& demand : switching.network().demands())
    light(demand.route, demand.route_links, demand.units);
  const TakenCells taken(settings_);
  for (std::size_t i = 0; i < links.size(); ++i) {
    const std::optional<Units> pairs = least_fibres(settings_, taken, i, links[i].first + links[i].second);
    if (!pairs) return any_length;
    sum += pair_price(equipment_.line, km_[i]) *
           static_cast<double>(std::max<Units>(0, *pairs - network_.links()[i].plant.fibres));
  }
  if (switching.restoration().rule.shape == Rule::Shape::dedicated_paths) {
    for (const Structure& backup : switching.restoration().structures)
      light(backup.nodes, backup.links, backup.copies);
    return sum;
  }
  std::map<NodeId, Units> pools;
  switching.for_each_response([&](const Response& response) {
    std::map<NodeId, Units> needed;
    for (const LoadedArc& loaded : response.arcs) {
      const Structure& backup = switching.structure_of(loaded);
      for (const Ride& ride : loaded.rides) {
        const Demand& demand = switching.network().demands()[ride.demand];
        const auto is_end = [&](NodeId node) { return node == demand.source || node == demand.target; };
        for (const NodeId node : {backup.nodes.front(), backup.nodes.back()})
          needed[node] += is_end(node) ? 0 : 2 * ride.units;
        for_each_stretch(backup.nodes, backup.links, [&](NodeId start, NodeId /*end*/, double /*price*/) {
          needed[start] += start == backup.nodes.front() ? 0 : 2 * ride.units;
        });
      }
    }
    for (const auto& [node, count] : needed) pools[node] = std::max(pools[node], count);
  });
  for (const auto& [node, count] : pools)
    sum += transponder_price(settings_.reach_km.value()) * static_cast<double>(count);
  return sum;
}

}  // namespace pcycle
