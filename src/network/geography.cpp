#include "network/geography.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/fail.hpp"
#include "base/text.hpp"

namespace pcycle {
namespace {

constexpr double earth_radius_km = 6371.0088;

/// Rounded to the metre, so that the last bits of a platform's sine cannot break a tie between routes.
double great_circle_km(Location a, Location b) {
  constexpr double radians = std::numbers::pi / 180;
  const auto haversine = [](double degrees) { return std::pow(std::sin(degrees * radians / 2), 2); };
  const double h = haversine(b.lat - a.lat) +
                   std::cos(a.lat * radians) * std::cos(b.lat * radians) * haversine(b.lon - a.lon);
  return std::round(2000 * earth_radius_km * std::asin(std::sqrt(std::min(h, 1.0)))) / 1000;
}

}  // namespace

std::optional<double> length_km(const Network& network, const Link& link) {
  if (link.length_km) return link.length_km;
  const auto& from = network.node(link.source).location;
  const auto& to = network.node(link.target).location;
  return from && to ? std::optional(great_circle_km(*from, *to)) : std::nullopt;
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
