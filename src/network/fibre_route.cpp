#include "network/fibre_route.hpp"

#include <algorithm>
#include <limits>

#include "base/fail.hpp"

namespace pcycle {
namespace {

/// A straight piece of this length lies at most half a metre below its great circle.
constexpr double longest_piece_km = 5;
/// Points that are closer are one, and so are parts with no more between them.
constexpr double same_point_km = 1e-6;
constexpr std::size_t pieces_in_leaf = 4;

FibreRoute::Bounds bounds_of_both(const FibreRoute::Bounds& a, const FibreRoute::Bounds& b) {
  return {{std::min(a.low.x, b.low.x), std::min(a.low.y, b.low.y), std::min(a.low.z, b.low.z)},
          {std::max(a.high.x, b.high.x), std::max(a.high.y, b.high.y), std::max(a.high.z, b.high.z)}};
}

bool bounds_apart(const FibreRoute::Bounds& a, const FibreRoute::Bounds& b, double distance) {
  const Vector3 above = a.low - b.high;
  const Vector3 below = b.low - a.high;
  return std::max({above.x, above.y, above.z, below.x, below.y, below.z}) > distance;
}

/// The values of t for which a point `start + t * step` is somewhere. There are none if `low` is above
/// `high`.
struct LineRange {
  static constexpr double endless = std::numeric_limits<double>::infinity();
  double low = endless;
  double high = -endless;
};

/// Within `radius` of the origin.
LineRange range_in_ball(Vector3 start, Vector3 step, double radius) {
  constexpr double standing_still = 1e-24;
  const double speed = inner_product(step, step);
  if (speed < standing_still)
    return magnitude(start) <= radius ? LineRange{-LineRange::endless, LineRange::endless} : LineRange{};
  const double nearest = -inner_product(start, step) / speed;
  const Vector3 miss = start + nearest * step;
  const double room = radius * radius - inner_product(miss, miss);
  if (room < 0) return {};
  const double half = std::sqrt(room / speed);
  return {nearest - half, nearest + half};
}

/// Within `radius` of the piece from the origin to `end`, and between the planes across its ends.
LineRange range_in_cylinder(Vector3 start, Vector3 step, Vector3 end, double radius) {
  const double size = inner_product(end, end);
  if (size == 0) return {};
  const double along = inner_product(start, end) / size;
  const double pace = inner_product(step, end) / size;
  const LineRange round = range_in_ball(start - along * end, step - pace * end, radius);
  if (pace == 0) return along >= 0 && along <= 1 ? round : LineRange{};
  const double enters = -along / pace;
  const double leaves = (1 - along) / pace;
  return {std::max(round.low, std::min(enters, leaves)), std::min(round.high, std::max(enters, leaves))};
}

/// The share of the piece from `a` to `b` that is within `radius` of that from `c` to `d`. What is that near
/// is a cylinder with a ball at each end, which is convex, so the share is one range.
LineRange range_near_piece(Vector3 a, Vector3 b, Vector3 c, Vector3 d, double radius) {
  LineRange all;
  for (const auto [low, high] : {range_in_ball(a - c, b - a, radius), range_in_ball(a - d, b - a, radius),
                                 range_in_cylinder(a - c, b - a, d - c, radius)}) {
    if (low <= high) all = {std::min(all.low, low), std::max(all.high, high)};
  }
  return {std::max(all.low, 0.0), std::min(all.high, 1.0)};
}

/// Lengthens the last part if the new one touches it.
void add_route_part(std::vector<FibreRoute::Part>& parts, FibreRoute::Part part) {
  if (parts.empty() || part.from > parts.back().to + same_point_km || part.to < parts.back().from)
    return parts.push_back(part);
  parts.back() = {std::min(parts.back().from, part.from), std::max(parts.back().to, part.to)};
}

}  // namespace

FibreRoute::FibreRoute(const std::vector<Location>& course) : points_{in_space(course.front())}, km_{0} {
  for (std::size_t i = 1; i < course.size(); ++i) extend_to(in_space(course[i]));
  add_boxes(0, points_.size() - 1);
}

void FibreRoute::extend_to(Vector3 point) {
  const double chord = magnitude(point - points_.back());
  if (chord > longest_piece_km) {
    const Vector3 middle = point + points_.back();
    if (magnitude(middle) < same_point_km)
      fail("it joins opposite points of the globe, so its route is unknown; give it a shape");
    extend_to(earth_radius_km / magnitude(middle) * middle);
    extend_to(point);
  } else if (chord > same_point_km) {
    points_.push_back(point);
    km_.push_back(km_.back() + chord);
  }
}

void FibreRoute::add_boxes(std::size_t first, std::size_t last) {
  const std::size_t box = boxes_.size();
  boxes_.push_back({{points_[first], points_[first]}, first, last});
  if (last - first <= pieces_in_leaf) {
    for (std::size_t i = first + 1; i <= last; ++i)
      boxes_[box].bounds = bounds_of_both(boxes_[box].bounds, {points_[i], points_[i]});
    return;
  }
  add_boxes(first, (first + last) / 2);
  const std::size_t second = boxes_[box].second_half = boxes_.size();
  add_boxes((first + last) / 2, last);
  boxes_[box].bounds = bounds_of_both(boxes_[box + 1].bounds, boxes_[second].bounds);
}

void FibreRoute::gather(std::size_t box, const FibreRoute& other, std::size_t other_box, double distance,
                        std::vector<Part>& parts) const {
  const PieceBox& own = boxes_[box];
  const PieceBox& theirs = other.boxes_[other_box];
  if (bounds_apart(own.bounds, theirs.bounds, distance)) return;
  const auto is_known = [&](std::size_t first, std::size_t last) {
    return !parts.empty() && parts.back().from <= km_[first] && parts.back().to >= km_[last];
  };
  if (is_known(own.first, own.last)) return;
  // The box with the longer part of its route is split.
  if (own.second_half != 0 &&
      (theirs.second_half == 0 ||
       km_[own.last] - km_[own.first] >= other.km_[theirs.last] - other.km_[theirs.first])) {
    gather(box + 1, other, other_box, distance, parts);
    return gather(own.second_half, other, other_box, distance, parts);
  }
  if (theirs.second_half != 0) {
    gather(box, other, other_box + 1, distance, parts);
    return gather(box, other, theirs.second_half, distance, parts);
  }
  for (std::size_t i = own.first; i < own.last; ++i) {
    for (std::size_t k = theirs.first; k < theirs.last && !is_known(i, i + 1); ++k) {
      const auto [low, high] =
          range_near_piece(points_[i], points_[i + 1], other.points_[k], other.points_[k + 1], distance);
      if (low < high)
        add_route_part(parts, {std::lerp(km_[i], km_[i + 1], low), std::lerp(km_[i], km_[i + 1], high)});
    }
  }
}

std::vector<FibreRoute::Part> FibreRoute::parts_near(const FibreRoute& other, double distance) const {
  std::vector<Part> found;
  gather(0, other, 0, distance, found);
  std::ranges::sort(found, {}, &Part::from);
  std::vector<Part> parts;
  for (const Part part : found) add_route_part(parts, part);
  return parts;
}

}  // namespace pcycle
