#include "report/projection.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace pcycle {
namespace {

/// From 0 up to 360.
double degrees_east(double lon) { return std::fmod(lon + 720, 360); }

/// Where the drawing is cut open, from -180 up to 180.
double cut_meridian(const Network& network) {
  // At each longitude east of the date line: how many more stretches of links begin there than end.
  std::map<double, int> starts;
  int crossing = 0;  // the date line, at first
  for (const Node& node : network.nodes()) {
    if (node.location) starts.try_emplace(degrees_east(node.location->lon + 180));
  }
  for (const Link& link : network.links()) {
    const std::optional<Location>& source = network.node(link.source).location;
    const std::optional<Location>& target = network.node(link.target).location;
    if (!source || !target) continue;
    double from = degrees_east(source->lon + 180);
    for (std::size_t i = 0; i <= link.shape.size(); ++i) {
      const double to = degrees_east((i < link.shape.size() ? link.shape[i] : *target).lon + 180);
      const bool wraps = std::abs(to - from) > 180;
      starts[std::min(from, to)] += wraps ? -1 : 1;
      starts[std::max(from, to)] += wraps ? 1 : -1;
      crossing += wraps ? 1 : 0;
      from = to;
    }
  }
  if (starts.empty()) return -180;
  double before = starts.rbegin()->first - 360;
  double cut = (before + starts.begin()->first) / 2;
  double widest = 0;
  for (const auto& [lon, more] : starts) {
    if (crossing == 0 && lon - before > widest) {
      widest = lon - before;
      cut = (before + lon) / 2;
    }
    crossing += more;
    before = lon;
  }
  return degrees_east(cut) - 180;
}

double middle_latitude(const Network& network) {
  double south = 90;
  double north = -90;
  for (const Node& node : network.nodes()) {
    if (!node.location) continue;
    south = std::min(south, node.location->lat);
    north = std::max(north, node.location->lat);
  }
  return (south + north) / 2;
}

}  // namespace

Projection::Projection(const Network& network)
    : west_(cut_meridian(network)),
      squeeze_(std::max(0.3, std::cos(middle_latitude(network) * std::numbers::pi / 180))) {}

Point Projection::operator()(Location place) const {
  return unwrapped({west_ + degrees_east(place.lon - west_), place.lat});
}

Point Projection::unwrapped(Location place) const {
  return origin_ + Point((place.lon - west_) * squeeze_, -place.lat) * scale_;
}

void Projection::reframe(Point corner, double factor) {
  origin_ = (origin_ - corner) * factor;
  scale_ *= factor;
}

}  // namespace pcycle
