#include "io/draft/shapes.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/fail.hpp"
#include "base/words.hpp"
#include "network/geography.hpp"

namespace pcycle {
namespace {

bool is_same_place(Location a, Location b) {
  constexpr double millimetre = 1e-6;
  return km_between(a, b) < millimetre;
}

/// Our own files state every length, and their shapes are in order however they wind. An edge of NetworkX has
/// no direction, so its shape includes its ends.
void turn_shape(LinkEntry& link, Location source, Location target, Notices& notices) {
  const Location first = link.shape.front();
  const Location last = link.shape.back();
  if (km_between(source, last) + km_between(first, target) >=
      km_between(source, first) + km_between(last, target))
    return;
  const bool has_ends = link.traced || (is_same_place(first, target) && is_same_place(last, source));
  if (!has_ends && link.length_km) return;
  if (!has_ends) notices.count(link.place, "turned", "shape", "round, to run from source to target");
  std::ranges::reverse(link.shape);
}

void fit_shape(LinkEntry& link, Location source, Location target, Notices& notices) {
  std::vector<Location>& shape = link.shape;
  for (const Location point : shape) {
    if (!is_on_globe(point))
      fail("{}: its route has lon {} and lat {}, which is not on the globe", link.place, point.lon,
           point.lat);
  }
  turn_shape(link, source, target, notices);
  if (link.traced && link.length_km && !fits_line(*link.length_km, shape))
    notices.count(fmt::format("{}, with {} km for {:.3f} km", link.place, *link.length_km, km_along(shape)),
                  "kept", "stated length", "far from that of the line");
  while (!shape.empty() && is_same_place(shape.back(), target)) shape.pop_back();
  shape.erase(shape.begin(),
              std::ranges::find_if(shape, [&](Location point) { return !is_same_place(point, source); }));
  if (link.length_km || shape.empty()) return;
  std::vector<Location> course{source};
  course.insert(course.end(), shape.begin(), shape.end());
  course.push_back(target);
  link.length_km = km_along(course);
  notices.count(link.place, "measured", "link", "along the route");
}

std::vector<Location> points_of_shape(const std::vector<Json>& list) {
  std::vector<Location> points;
  for (const Json& point : list) {
    const std::vector<Json> numbers = point.items();
    if (numbers.size() < 2) point.reject("expected [lon, lat]");
    points.push_back({numbers[0].number(), numbers[1].number()});
  }
  return points;
}

}  // namespace

bool fits_line(double km, const std::vector<Location>& line) {
  // A cable has slack, and a line may be only a sketch. A wrong unit, such as degrees or metres, is further
  // off.
  constexpr double least = 0.5;
  constexpr double most = 100;
  const double drawn = std::ranges::all_of(line, is_on_globe) && line.size() > 1 ? km_along(line) : 0;
  return drawn == 0 || (km >= least * drawn && km <= most * drawn);
}

std::vector<Location> shape_in(Record& record, Notices& notices) {
  const NamedValue* value = record.take_key("shape");
  if (value == nullptr) return {};
  const Json* json = value->json();
  if (json != nullptr && json->is_array()) {
    if (const auto list = json->items(); list.empty() || list.front().is_array())
      return points_of_shape(list);
  }
  const std::string text = json == nullptr || json->is_text() ? value->text() : "";
  if (text.starts_with("[["))
    return at_place([&] { return value->place(); },
                    [&] { return points_of_shape(Json::parse(text).items()); });
  // Other tools give a style or a size under this key.
  notices.ignore(value->key, "links");
  return {};
}

void fit_shapes(Draft& draft) {
  std::unordered_map<std::string_view, Location> places;
  for (const NodeEntry& entry : draft.nodes) {
    if (entry.node.location) places.emplace(entry.node.id, *entry.node.location);
  }
  for (LinkEntry& link : draft.links) {
    if (link.shape.empty()) continue;
    if (places.contains(link.source) && places.contains(link.target)) {
      fit_shape(link, places.at(link.source), places.at(link.target), draft.notices);
    } else {
      link.shape.clear();
      draft.notices.count(link.place, "dropped", "route", "whose link has an end without lon and lat");
    }
  }
}

}  // namespace pcycle
