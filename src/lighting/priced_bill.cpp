#include "lighting/priced_bill.hpp"

#include <map>

#include "lighting/bill.hpp"
#include "lighting/regenerators.hpp"
#include "network/channels.hpp"
#include "network/geography.hpp"
#include "network/grid.hpp"
#include "problem/deployment.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

using Kind = BillItem::Kind;
/// In the order of the bill.
using ItemKey = std::tuple<std::optional<LinkId>, std::optional<NodeId>, Kind, std::string>;

ItemKey key_of(const BillItem& item) { return {item.link, item.node, item.kind, item.type}; }

/// The transponders that so many of an item hold.
Units transponders_in(Kind kind, Units quantity) {
  return kind == Kind::regenerator ? 2 * quantity : quantity;
}

class BillMaker {
 public:
  explicit BillMaker(const Plan& plan)
      : plan_(plan), network_(plan.design.network), equipment_(plan.design.constraints.equipment.value()) {}

  std::vector<BillItem> items() {
    if (plan_.opaque) {
      add_opaque(*plan_.opaque);
    } else if (is_flexible(plan_.design.constraints)) {
      add_lightpaths();
    } else {
      add_channels();
    }
    add_lines();
    // A transponder that is deployed may be put to another use at its place.
    std::map<ItemKey, Units> at_hand;
    const auto stock_of = [&](const BillItem& item) -> Units& {
      return at_hand[{item.link, item.node, item.type.empty() ? item.kind : Kind::transponder, item.type}];
    };
    const auto keep = [&](BillItem& item, Units most) {
      const Units count =
          std::min({most, item.quantity - item.kept, stock_of(item) / transponders_in(item.kind, 1)});
      item.kept += count;
      stock_of(item) -= transponders_in(item.kind, count);
    };
    for (const BillItem& item : plan_.deployed) stock_of(item) += transponders_in(item.kind, item.quantity);
    // Each stays in its own use first, so that what is new has the name of what grew.
    for (const BillItem& item : plan_.deployed) {
      if (const auto same = items_.find(key_of(item)); same != items_.end())
        keep(same->second, item.quantity);
    }
    std::vector<BillItem> bill;
    for (auto& [key, item] : items_) {
      keep(item, item.quantity);
      bill.push_back(item);
    }
    return bill;
  }

 private:
  void add(BillItem item) {
    if (item.quantity <= 0) return;
    const auto [known, fresh] = items_.try_emplace(key_of(item), item);
    if (!fresh) known->second.quantity += item.quantity;
  }

  void add(Kind kind, std::optional<NodeId> node, std::size_t type, Units quantity,
           std::optional<LinkId> link = {}) {
    const Transponder& transponder = equipment_.transponders[type];
    add({kind, node, link, transponder.name, quantity,
         transponder.price.value_or(0) * static_cast<double>(transponders_in(kind, 1))});
  }

  /// Where one stretch ends, or the next starts, or both.
  void add_joint(NodeId node, std::optional<Carriers> before, std::optional<Carriers> after) {
    const Units pairs = before && after ? regenerators_between(*before, *after) : 0;
    if (before) add(Kind::regenerator, node, before->transponder, pairs);
    for (const auto& side : {before, after}) {
      if (side) add(Kind::transponder, node, side->transponder, side->count - pairs);
    }
  }

  void add_lines() {
    const LineSystem& line = equipment_.line;
    for (std::size_t i = 0; i < plan_.fibres.size(); ++i) {
      const Units pairs = plan_.fibres[i] - network_.links()[i].plant.fibres;
      add({Kind::fibre, {}, link_at(i), "", pairs, fibre_price(line, km_[i])});
      add({Kind::amplifier,
           {},
           link_at(i),
           "",
           pairs * amplifiers_on(line, km_[i]),
           line.amplifier_price.value_or(0)});
    }
  }

  void add_opaque(const std::vector<LitFibres>& fibres) {
    for (const auto& [link, pairs, all] : fibres) {
      for (const Carriers& carriers : all) {
        const Units count = pairs * carriers.count;
        for (const NodeId end : {network_.link(link).source, network_.link(link).target})
          add(Kind::transponder, end, carriers.transponder, count);
        add(Kind::regenerator, {}, carriers.transponder,
            count * huts_on(mode_of(equipment_, carriers), km_[index(link)]), link);
      }
    }
  }

  void add_lightpaths() {
    for (const Lightpath& path : plan_.lightpaths) {
      NodeId at = network_.demands()[path.demand].source;
      std::optional<Carriers> before;
      for (const auto& [links, carriers, slots] : path.stretches) {
        add_joint(at, std::exchange(before, carriers), carriers);
        for (const LinkId link : links) at = other_end(network_.link(link), at);
      }
      add_joint(at, before, {});
    }
    for (const auto& [place, count] : pools_of(plan_)) add(Kind::pool, place.first, place.second, count);
  }

  /// The cheapest type that carries a channel so far.
  [[nodiscard]] std::size_t type_for(double km) const {
    std::optional<std::pair<double, std::size_t>> best;
    for (const auto& [type, mode] : modes_) {
      const std::pair offer(equipment_.transponders[type].price.value_or(0), type);
      if (!is_beyond(km, mode.reach_km) && (!best || offer < *best)) best = offer;
    }
    return best.value().second;
  }

  /// What restores may have to reach as far as the plan allows.
  void add_channels() {
    modes_ = channel_modes(plan_);
    const std::size_t spare_type = type_for(plan_.reach_km.value());
    for (const Channel& channel : plan_.channels) {
      if (channel.copy) {
        for (const NodeId node : channel.regenerators) add(Kind::regenerator, node, spare_type, 1);
        continue;
      }
      const Demand& demand = network_.demands()[channel.owner];
      std::optional<Carriers> before;
      NodeId start = demand.source;
      double km = 0;
      for (std::size_t hop = 0; hop < demand.route_links.size(); ++hop) {
        km += km_[index(demand.route_links[hop])];
        const NodeId at = demand.route[hop + 1];
        if (at != demand.target && std::ranges::count(channel.regenerators, at) == 0) continue;
        const Carriers carriers{type_for(std::exchange(km, 0)), 0, 1};
        add_joint(std::exchange(start, at), std::exchange(before, carriers), carriers);
      }
      add_joint(demand.target, before, {});
    }
    const std::vector<Units> switched = most_switched_in_passing(switching_of(plan_));
    for (std::size_t node = 0; node < switched.size(); ++node)
      add(Kind::pool, node_at(node), spare_type, 2 * switched[node]);
  }

  /// For each node, the most units that one failure switches there, apart from those that end there.
  [[nodiscard]] std::vector<Units> most_switched_in_passing(const Switching& switching) const {
    std::vector<Units> most(network_.nodes().size());
    switching.for_each_response([&](const Response& response) {
      std::map<NodeId, Units> units;
      for (const LoadedArc& loaded : response.arcs) {
        const auto [a, b] = switching.structure_of(loaded).ends_of(loaded.arc);
        for (const Ride& ride : loaded.rides) {
          const Demand& demand = network_.demands()[ride.demand];
          for (const NodeId node : {a, b})
            units[node] += node == demand.source || node == demand.target ? 0 : ride.units;
        }
      }
      for (const auto& [node, count] : units) most[index(node)] = std::max(most[index(node)], count);
    });
    return most;
  }

  const Plan& plan_;
  const Network& network_;
  const Equipment& equipment_;
  std::vector<double> km_ = all_lengths_km(network_);
  std::vector<std::pair<std::size_t, Mode>> modes_;
  std::map<ItemKey, BillItem> items_;
};

}  // namespace

std::vector<std::pair<std::size_t, Mode>> channel_modes(const Plan& plan) {
  const Equipment& equipment = plan.design.constraints.equipment.value();
  std::vector<std::pair<std::size_t, Mode>> modes;
  for (std::size_t type = 0; type < equipment.transponders.size(); ++type) {
    for (const Mode& mode : equipment.transponders[type].modes) {
      if (mode.gbps >= plan.channel_gbps.value() && mode.ghz + equipment.guard_ghz <= spacing_ghz(plan))
        modes.emplace_back(type, mode);
    }
  }
  return modes;
}

std::vector<BillItem> items_of(const Plan& plan) {
  return plan.design.constraints.equipment ? BillMaker(plan).items() : std::vector<BillItem>();
}

std::vector<BillItem> bill_of(const Plan& plan) {
  require_valid(plan);
  return items_of(plan);
}

std::optional<double> equipment_cost(const Plan& plan) {
  const std::optional<Equipment>& equipment = plan.design.constraints.equipment;
  if (!equipment || !has_prices(*equipment)) return std::nullopt;
  double sum = 0;
  for (const BillItem& item : items_of(plan)) sum += static_cast<double>(item.quantity) * item.unit_price;
  return sum;
}

double new_equipment_cost(const std::vector<BillItem>& bill) {
  double sum = 0;
  for (const BillItem& item : bill) sum += static_cast<double>(item.quantity - item.kept) * item.unit_price;
  return sum;
}

std::vector<BillItem> deployed_items(const Plan& kept, const Network& today) {
  // What the kept plan had to buy is added to what was there before it.
  std::vector<BillItem> bought = kept.deployed;
  for (BillItem item : items_of(kept)) {
    item.quantity -= std::exchange(item.kept, 0);
    if (item.quantity > 0) bought.push_back(std::move(item));
  }
  const Deployment deployment(kept.design.network, today);
  std::map<ItemKey, Units> quantities;
  for (BillItem& item : bought) {
    if (item.node ? !deployment.has(*item.node) : !deployment.has(item.link.value())) continue;
    if (item.node) item.node = deployment.today(*item.node);
    if (item.link) item.link = deployment.today(*item.link);
    quantities[key_of(item)] += item.quantity;
  }
  std::vector<BillItem> items;
  for (const auto& [key, quantity] : quantities) {
    const auto& [link, node, kind, type] = key;
    items.push_back({kind, node, link, type, quantity});
  }
  return items;
}

}  // namespace pcycle
