#include "report/land.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include <vector>

#include "base/words.hpp"
#include "report/markup.hpp"

namespace pcycle {
namespace {

/// scripts/make_land.py describes the file.
std::vector<std::vector<Location>> land_outlines() {
  std::vector<std::vector<Location>> outlines;
  for (std::string_view text = page_file("land.txt"); !text.empty();) {
    std::istringstream steps{std::string(take_line(text))};
    std::vector<Location>& outline = outlines.emplace_back();
    for (int lon = 0, lat = 0, east = 0, north = 0; steps >> east >> north;) {
      lon += east;
      lat += north;
      outline.push_back({lon / 100.0, lat / 100.0});
    }
  }
  return outlines;
}

/// The part of a polygon where `depth` is not negative: one step of Sutherland and Hodgman's clipping.
template <class Depth>
std::vector<Point> part_inside(const std::vector<Point>& polygon, const Depth& depth) {
  std::vector<Point> part;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Point a = polygon[i];
    const Point b = polygon[(i + 1) % polygon.size()];
    if (depth(a) >= 0) part.push_back(a);
    if ((depth(a) >= 0) != (depth(b) >= 0)) part.push_back(a + (b - a) * (depth(a) / (depth(a) - depth(b))));
  }
  return part;
}

std::string outline_path(std::vector<Point> polygon) {
  constexpr double least_step = 0.6;  // finer detail would not be seen without zooming far in
  const auto is_near = [](Point a, Point b) { return std::abs(a - b) < least_step; };
  polygon.erase(std::unique(polygon.begin(), polygon.end(), is_near), polygon.end());
  if (polygon.size() < 3) return "";
  std::string path;
  for (const Point point : polygon)
    path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : ' ', point.real(), point.imag());
  return path + 'z';
}

}  // namespace

std::string land_path(const Projection& projection, Point corner, Point size) {
  const Point opposite = corner + size;
  std::string path;
  for (const std::vector<Location>& outline : land_outlines()) {
    for (const double turn : {-360, 0, 360}) {
      std::vector<Point> polygon;
      for (const auto [lon, lat] : outline) polygon.push_back(projection.unwrapped({lon + turn, lat}));
      polygon = part_inside(polygon, [&](Point point) { return point.real() - corner.real(); });
      polygon = part_inside(polygon, [&](Point point) { return opposite.real() - point.real(); });
      polygon = part_inside(polygon, [&](Point point) { return point.imag() - corner.imag(); });
      polygon = part_inside(polygon, [&](Point point) { return opposite.imag() - point.imag(); });
      path += outline_path(std::move(polygon));
    }
  }
  return path;
}

}  // namespace pcycle
