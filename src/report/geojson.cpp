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

std::string position_text(Location place) { return fmt::format("[{}, {}]", place.lon, place.lat); }

Location location_of(const Node& node) {
  if (!node.location) fail("node {} has no lon and lat, which GeoJSON needs", quote(node.id));
  return {std::remainder(node.location->lon, 360), node.location->lat};
}

/// One line, or two if the shorter way crosses the antimeridian.
std::vector<std::string> lines_between(Location a, Location b) {
  const auto line = [](Location from, Location to) {
    return fmt::format("[{}, {}]", position_text(from), position_text(to));
  };
  if (std::abs(a.lon) == 180) a.lon = std::copysign(180, b.lon);
  if (std::abs(b.lon) == 180) b.lon = std::copysign(180, a.lon);
  if (std::abs(a.lon - b.lon) <= 180) return {line(a, b)};
  const double edge = std::copysign(180, a.lon);
  const double lat = a.lat + (b.lat - a.lat) * (edge - a.lon) / (b.lon + 2 * edge - a.lon);
  return {line(a, {edge, lat}), line({-edge, lat}, b)};
}

std::string geometry_of(const Network& network, const std::vector<LinkId>& links) {
  std::vector<std::string> lines;
  for (const LinkId id : links) {
    const Link& link = network.link(id);
    for (std::string& line :
         lines_between(location_of(network.node(link.source)), location_of(network.node(link.target))))
      lines.push_back(std::move(line));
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
    add("node", json_members(nodes, row) + R"(, "name": )" + json_string(label_of(node)),
        R"("type": "Point", "coordinates": )" + position_text(location_of(node)));
  });
  links.rows([&](const Data& row) {
    add("link", json_members(links, row),
        geometry_of(network, {static_cast<LinkId>(features.size() - network.nodes().size())}));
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
  return R"({"type": "FeatureCollection", "features": )" + json_list(features, std::identity(), ",\n") +
         "}\n";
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
