#include <cmath>

#include "io/stored/service_json.hpp"
#include "io/text/json_text.hpp"
#include "lighting/bill.hpp"
#include "lighting/regenerators.hpp"
#include "network/geography.hpp"
#include "network/loads.hpp"
#include "pcycle/report.hpp"
#include "report/plan_sheets.hpp"
#include "report/wording.hpp"
#include "restoration/restored_paths.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

Location location_of(const Node& node) {
  if (!node.location) fail("node {} has no lon and lat, which GeoJSON needs", quote(node.id));
  return {std::remainder(node.location->lon, 360), node.location->lat};
}

/// One line, and another each time that the shorter way to the next point crosses the antimeridian.
std::vector<std::vector<Location>> cut_at_antimeridian(std::vector<Location> points) {
  for (Location& point : points) point.lon = std::remainder(point.lon, 360);
  if (std::abs(points[0].lon) == 180) points[0].lon = std::copysign(180, points[1].lon);
  std::vector<std::vector<Location>> lines{{points[0]}};
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Location a = lines.back().back();
    Location b = points[i];
    if (std::abs(b.lon) == 180) b.lon = std::copysign(180, a.lon);
    if (std::abs(a.lon - b.lon) > 180) {
      const double edge = std::copysign(180, a.lon);
      const double lat = a.lat + (b.lat - a.lat) * (edge - a.lon) / (b.lon + 2 * edge - a.lon);
      if (a.lon != edge) lines.back().push_back({edge, lat});
      lines.push_back({{-edge, lat}});
    }
    lines.back().push_back(b);
  }
  return lines;
}

/// What a node or a link says beyond a report's figures, so that the map reads back as the same network.
std::string groups_member(const std::vector<std::string>& groups) {
  return groups.empty() ? "" : R"(, "srlg": )" + json_list(groups, json_string);
}

std::string link_members(const Design& design, LinkId id) {
  const Link& link = design.network.link(id);
  const auto range = [](SlotRange slots) { return fmt::format("[{}, {}]", slots.first, slots.last); };
  std::string text;
  if (link.cost) text += fmt::format(R"(, "unit_cost": {})", *link.cost);
  if (link.capacity) text += fmt::format(R"(, "capacity": {})", *link.capacity);
  if (link.plant.fibres > 0) text += fmt::format(R"(, "fibres": {})", link.plant.fibres);
  if (!link.plant.occupied.empty()) text += R"(, "occupied_slots": )" + json_list(link.plant.occupied, range);
  if (!link.plant.reserved.empty()) text += R"(, "reserved_slots": )" + json_list(link.plant.reserved, range);
  std::vector<std::string> groups = link.srlg;
  for (const RiskGroup& group : design.constraints.srlg) {
    const auto has_group = [&](NodeId end) {
      return std::ranges::count(design.network.node(end).srlg, group.name) > 0;
    };
    if (std::ranges::count(group.links, id) > 0 && std::ranges::count(groups, group.name) == 0 &&
        !has_group(link.source) && !has_group(link.target))
      groups.push_back(group.name);
  }
  return text + groups_member(groups);
}

std::string geometry_of(const Network& network, const std::vector<LinkId>& links) {
  std::vector<std::string> lines;
  for (const LinkId id : links) {
    for (const auto& line : cut_at_antimeridian(course_of(network, network.link(id))))
      lines.push_back(json_list(line, json_position));
  }
  if (lines.size() == 1) return fmt::format(R"("type": "LineString", "coordinates": {})", lines.front());
  return R"("type": "MultiLineString", "coordinates": )" + json_list(lines, std::identity());
}

/// The sheets have a row for each node, and for each link.
std::string feature_collection(const Design& design, const Switching& switching, const Sheet& nodes,
                               const Sheet& links) {
  const Network& network = design.network;
  std::vector<std::string> features;
  const auto add = [&](std::string_view kind, const std::string& properties, const std::string& geometry) {
    features.push_back(
        fmt::format(R"({{"type": "Feature", "properties": {{"kind": "{}", {}}}, "geometry": {{{}}}}})", kind,
                    properties, geometry));
  };
  nodes.rows([&](const Data& row) {
    const Node& node = network.nodes()[features.size()];
    add("node",
        json_members(nodes, row) + R"(, "name": )" + json_string(label_of(node)) + groups_member(node.srlg),
        R"("type": "Point", "coordinates": )" + json_position(location_of(node)));
  });
  links.rows([&](const Data& row) {
    const auto link = static_cast<LinkId>(features.size() - network.nodes().size());
    add("link", json_members(links, row) + link_members(design, link), geometry_of(network, {link}));
  });
  const std::vector<double> km = all_lengths_km(network);
  const std::vector<double> costs = link_costs(network);
  for (std::size_t i = 0; i < design.cycles.size(); ++i) {
    const Cycle& cycle = design.cycles[i];
    const std::string geometry = geometry_of(network, cycle.links);
    add("cycle",
        fmt::format(R"("cycle": {}, "copies": {}, "hops": {}, "length_km": {}, "cost": {})", i + 1,
                    cycle.copies, cycle.links.size(), sum_along(cycle.links, km),
                    static_cast<double>(cycle.copies) * sum_along(cycle.links, costs)),
        geometry);
  }
  const std::vector<Demand>& demands = network.demands();
  const std::vector<double> longest =
      std::ranges::any_of(demands, is_service) ? longest_paths(switching, km) : km;
  const std::vector<Units> lost = times_lost(switching);
  for (std::size_t i = 0; i < demands.size(); ++i) {
    const Demand& demand = demands[i];
    if (!is_service(demand)) continue;
    add("service",
        fmt::format(
            R"("demand": {}{}, "source": {}, "target": {}, "units": {}, "length_km": {}, "worst_latency_ms": {}, "failures_lost": {})",
            i + 1, service_members(demand.service), json_string(network.node(demand.source).id),
            json_string(network.node(demand.target).id), demand.units, sum_along(demand.route_links, km),
            longest[i] * ms_a_km, lost[i]),
        geometry_of(network, demand.route_links));
  }
  return R"({"type": "FeatureCollection", "name": )" + json_string(network.name()) + R"(, "features": )" +
         json_list(features, std::identity(), ",\n") + "}\n";
}

}  // namespace

std::string to_geojson(const Design& design) {
  require_valid(design);
  const Network& network = design.network;
  const auto nodes = [&](const auto& put) {
    for (const Node& node : network.nodes()) put({node.id});
  };
  const auto links = [&](const auto& put) {
    const std::vector<Units> working = working_units(network);
    const std::vector<Units> spare = spare_units(network, design.cycles);
    for (std::size_t i = 0; i < working.size(); ++i) {
      const Link& link = network.links()[i];
      put({link.id, network.node(link.source).id, network.node(link.target).id, length_km(network, link),
           numeric(working[i]), numeric(spare[i])});
    }
  };
  return feature_collection(design, Switching(design), {"", {"node"}, nodes},
                            {"", {"link", "source", "target", "length_km", "working", "spare"}, links});
}

std::string plan_to_geojson(const Plan& plan) {
  require_valid(plan);
  const Switching switching = switching_of(plan);
  return feature_collection(plan.design, switching, node_bill_sheet(plan, switching), link_bill_sheet(plan));
}

}  // namespace pcycle
