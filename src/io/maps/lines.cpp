#include "io/maps/lines.hpp"

#include <algorithm>
#include <deque>
#include <limits>
#include <list>
#include <tuple>

#include "base/fail.hpp"
#include "network/space.hpp"

namespace pcycle {
namespace {

/// Parts that are out of order take quadratic time.
constexpr std::size_t most_line_parts = 10'000;
constexpr double touching_km = 1e-6;

struct LoosePart {
  MapLine line;
  Vector3 first;
  Vector3 last;
};

/// Whether `cut` only marks where the straight line from `a` to `b` crosses the antimeridian (RFC
/// 7946, 3.1.9).
bool is_antimeridian_cut(Location a, Location cut, Location b) {
  constexpr double last_digits = 1e-9;
  if (std::abs(cut.lon) != 180) return false;
  const double before = std::remainder(cut.lon - a.lon, 360);
  const double after = std::remainder(b.lon - cut.lon, 360);
  return before * after > 0 &&
         std::abs(std::lerp(a.lat, b.lat, before / (before + after)) - cut.lat) < last_digits;
}

void append_line_part(MapLine& line, const MapLine& part) {
  const bool touches = !line.empty() && km_between(line.back(), part.front()) <= touching_km;
  if (touches && line.size() > 1 && is_antimeridian_cut(line[line.size() - 2], line.back(), part[1]))
    line.pop_back();
  line.insert(line.end(), part.begin() + (touches ? 1 : 0), part.end());
}

}  // namespace

Location map_location(double lon, double lat) {
  if (is_on_globe({lon, lat})) return {lon, lat};
  if (is_on_globe({lat, lon})) fail("{}, {} is not on the globe; the longitude must come first", lon, lat);
  fail(
      "{}, {} is no longitude and latitude, so the coordinates seem to be projected; save the map in WGS 84 "
      "(EPSG:4326)",
      lon, lat);
}

MapLine joined_line(std::vector<MapLine> parts, double gap_km) {
  if (parts.empty()) return {};
  if (parts.size() > most_line_parts) fail("its line has more than the limit of {} parts", most_line_parts);
  std::list<LoosePart> left;
  for (MapLine& part : parts) {
    const Vector3 first = in_space(part.front());
    const Vector3 last = in_space(part.back());
    left.push_back({std::move(part), first, last});
  }
  std::deque<LoosePart> chain;
  chain.push_back(std::move(left.front()));
  left.pop_front();
  // The part that is nearest to an end of the chain joins it there.
  while (!left.empty()) {
    auto nearest = left.begin();
    double gap = std::numeric_limits<double>::infinity();
    bool at_back = true;
    bool turned = false;
    for (auto part = left.begin(); part != left.end() && gap > touching_km; ++part) {
      for (const bool back : {true, false}) {
        for (const bool turn : {false, true}) {
          const double km = magnitude((back ? chain.back().last : chain.front().first) -
                                      (back != turn ? part->first : part->last));
          if (km < gap) std::tie(nearest, gap, at_back, turned) = std::tuple(part, km, back, turn);
        }
      }
    }
    if (gap > std::max(gap_km, touching_km)) {
      fail(
          "its parts do not join into one line: they branch, or leave a gap of {:.3f} km; make a feature of "
          "each link, "
          "or raise --snap",
          gap);
    }
    if (turned) {
      std::ranges::reverse(nearest->line);
      std::swap(nearest->first, nearest->last);
    }
    chain.insert(at_back ? chain.end() : chain.begin(), std::move(*nearest));
    left.erase(nearest);
  }
  MapLine line;
  for (const LoosePart& part : chain) append_line_part(line, part.line);
  return line;
}

}  // namespace pcycle
