#include "network/geography.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/fail.hpp"
#include "base/text.hpp"

namespace pcycle {

double km_between(Location a, Location b) {
  constexpr double radians = std::numbers::pi / 180;
  const auto haversine = [](double degrees) { return std::pow(std::sin(degrees * radians / 2), 2); };
  const double h = haversine(b.lat - a.lat) +
                   std::cos(a.lat * radians) * std::cos(b.lat * radians) * haversine(b.lon - a.lon);
  return 2 * earth_radius_km * std::asin(std::sqrt(std::min(h, 1.0)));
}

double km_along(const std::vector<Location>& points) {
  double km = 0;
  for (std::size_t i = 1; i < points.size(); ++i) km += km_between(points[i - 1], points[i]);
  // Rounded, so that the last bits of a platform's sine cannot break a tie between routes.
  return std::round(1000 * km) / 1000;
}

bool is_on_globe(Location place) { return std::abs(place.lon) <= 360 && std::abs(place.lat) <= 90; }

std::vector<Location> course_of(const Network& network, const Link& link) {
  const auto location_of = [&](NodeId end) {
    const Node& node = network.node(end);
    if (!node.location)
      fail("the route of link {} is unknown, since node {} has no lon and lat", quote(link.id),
           quote(node.id));
    return *node.location;
  };
  std::vector<Location> points{location_of(link.source)};
  points.insert(points.end(), link.shape.begin(), link.shape.end());
  points.push_back(location_of(link.target));
  return points;
}

std::optional<double> length_km(const Network& network, const Link& link) {
  if (link.length_km) return link.length_km;
  const auto& from = network.node(link.source).location;
  const auto& to = network.node(link.target).location;
  return from && to ? std::optional(km_along({*from, *to})) : std::nullopt;
}

std::vector<double> all_lengths_km(const Network& network) {
  std::vector<double> lengths;
  for (const Link& link : network.links()) {
    const auto km = length_km(network, link);
    if (!km) return {};
    lengths.push_back(*km);
  }
  return lengths;
}

double required_length_km(const Network& network, const Link& link) {
  if (const auto km = length_km(network, link)) return *km;
  const Node& source = network.node(link.source);
  const Node& target = network.node(link.target);
  fail("link {} from {} to {} has no length_km, and node {} has no lon and lat to measure it from",
       quote(link.id), quote(source.id), quote(target.id), quote((source.location ? target : source).id));
}

}  // namespace pcycle
