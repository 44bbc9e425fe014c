#include "network/checks.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "network/equipment.hpp"
#include "network/geography.hpp"
#include "network/ids.hpp"
#include "network/limits.hpp"

namespace pcycle {
namespace {

void check_id(const std::string& id, std::string_view kind, std::unordered_set<std::string>& taken) {
  if (id.empty()) fail("a {} has an empty id", kind);
  if (valid_utf8_prefix(id) != id.size()) fail("{} id {} is not UTF-8 text", kind, quote(id));
  if (!taken.insert(id).second) fail("{} id {} is used twice", kind, quote(id));
}

void check_group_names(const std::vector<std::string>& groups, std::string_view kind, const std::string& id) {
  for (const std::string& group : groups) {
    if (group.empty() || valid_utf8_prefix(group) < group.size())
      fail("{} {}: a risk group needs a name, in UTF-8", kind, quote(id));
  }
}

}  // namespace

void check_service(const Service& service) {
  for (const std::string& text : {service.id, service.service_class}) {
    if (valid_utf8_prefix(text) != text.size()) fail("{} is not UTF-8 text", quote(text));
  }
  for (const auto& [what, figure] : {std::pair("rate in Gbit/s", service.gbps),
                                     std::pair("latency limit in ms", service.max_latency_ms)}) {
    if (figure && !(*figure > 0 && *figure <= 1e15))
      fail("its {} is {}; it must be above 0, or be left empty", what, *figure);
  }
}

void check_plant(const Plant& plant) {
  constexpr Units most_fibres = 1'000'000;
  if (plant.fibres < 0 || plant.fibres > most_fibres)
    fail("it has {} fibre pairs; they must be from 0 to {}", plant.fibres, most_fibres);
  for (const auto* ranges : {&plant.occupied, &plant.reserved}) {
    for (const auto [first, last] : *ranges) {
      if (first < 1 || last < first || last > most_slots)
        fail("slots {} to {} are no range; slots count from 1 up to {}", first, last, most_slots);
    }
  }
}

void check_link_figures(const std::string& id, std::optional<double> length_km, std::optional<double> cost,
                        std::optional<Units> capacity) {
  const auto link = [&] { return id.empty() ? "the link" : "link " + quote(id); };
  for (const auto& [what, amount] : {std::pair("length", length_km), std::pair("cost", cost)}) {
    if (amount && !(*amount >= 0 && *amount <= limits::cost)) {
      fail("{} has {} {}; it must be from 0 to {:g}", link(), what, *amount, limits::cost);
    }
  }
  if (capacity && *capacity < 0) fail("{} has a negative capacity", link());
}

std::string NetworkChecks::name(NodeId node) const {
  if (index(node) >= nodes_.size()) fail("there is no node number {}", index(node));
  return quote(nodes_[index(node)]);
}

void NetworkChecks::node(const Node& node) {
  if (nodes_.size() == limits::nodes) fail("more than the limit of {} nodes", limits::nodes);
  check_id(node.id, "node", node_ids_);
  if (valid_utf8_prefix(node.name) != node.name.size())
    fail("the name of node {} is not UTF-8 text", quote(node.id));
  if (node.location && !is_on_globe(*node.location)) {
    fail("node {} has lon {} and lat {}, which is not on the globe; use x and y for a drawing",
         quote(node.id), node.location->lon, node.location->lat);
  }
  if (node.position && !(std::isfinite(node.position->x) && std::isfinite(node.position->y))) {
    fail("node {} has a position that is not finite", quote(node.id));
  }
  check_group_names(node.srlg, "node", node.id);
  nodes_.push_back(node.id);
  last_visitor_.push_back(0);
}

void NetworkChecks::link(const Link& link) {
  if (links_.size() == limits::links) fail("more than the limit of {} links", limits::links);
  check_id(link.id, "link", link_ids_);
  if (const std::size_t end = index(std::max(link.source, link.target)); end >= nodes_.size())
    fail("link {}: there is no node number {}", quote(link.id), end);
  if (link.source == link.target) fail("link {} joins node {} to itself", quote(link.id), name(link.source));
  check_link_figures(link.id, link.length_km, link.cost, link.capacity);
  check_group_names(link.srlg, "link", link.id);
  at_place([&] { return "link " + quote(link.id); }, [&] { check_plant(link.plant); });
  for (const Location point : link.shape) {
    if (!is_on_globe(point))
      fail("the shape of link {} has lon {} and lat {}, which is not on the globe", quote(link.id), point.lon,
           point.lat);
  }
  links_.push_back({link.id, link.source, link.target});
  linked_.insert(pair_key(link.source, link.target));
}

void NetworkChecks::demand(Demand& demand) {
  if (++demands_ > limits::demands) fail("more than the limit of {} demands", limits::demands);
  const auto place = [&] { return fmt::format("demand {} to {}", name(demand.source), name(demand.target)); };
  at_place(place, [&] {
    if (index(std::max(demand.source, demand.target)) >= nodes_.size()) fail("an end is not a node");
    if (demand.source == demand.target) fail("its two ends are the same node");
    if (demand.units <= 0) fail("it has {} units; it needs at least 1", demand.units);
    if (demand.units > limits::total_units - units_) {
      fail("the demands add up to more than the limit of {} units", limits::total_units);
    }
    units_ += demand.units;
    check_service(demand.service);
    if (!demand.route.empty()) route(demand);
    if (demand.route.empty() && !demand.route_links.empty()) fail("it has route_links but no route");
  });
}

void NetworkChecks::route(Demand& demand) {
  auto& nodes = demand.route;
  auto& links = demand.route_links;
  if (nodes.front() == demand.target && nodes.back() == demand.source) {
    std::reverse(nodes.begin(), nodes.end());
    std::reverse(links.begin(), links.end());
  }
  if (nodes.front() != demand.source || nodes.back() != demand.target) {
    fail("its route runs from {} to {}", name(nodes.front()), name(nodes.back()));
  }
  if (!links.empty() && links.size() + 1 != nodes.size()) {
    fail("its route has {} but route_links has {}", counted(nodes.size() - 1, "hop"), links.size());
  }
  for (const NodeId node : nodes) {
    if (index(node) >= nodes_.size()) fail("its route has node number {}, which does not exist", index(node));
    if (std::exchange(last_visitor_[index(node)], demands_) == demands_) {
      fail("its route passes {} twice", name(node));
    }
  }
  for (std::size_t hop = 0; hop + 1 < nodes.size(); ++hop) {
    const NodeId from = nodes[hop];
    const NodeId to = nodes[hop + 1];
    if (links.empty()) {
      if (!linked_.contains(pair_key(from, to))) {
        fail("its route steps from {} to {}, which no link joins", name(from), name(to));
      }
    } else if (index(links[hop]) >= links_.size()) {
      fail("its route has link number {}, which does not exist", index(links[hop]));
    } else if (const Link& link = links_[index(links[hop])]; !joins(link, from, to)) {
      fail("its route link {} does not join {} and {}", quote(link.id), name(from), name(to));
    }
  }
}

}  // namespace pcycle
