#include "io/maps/geojson_geometry.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"

namespace pcycle {
namespace {

Location geojson_position(const Json& position) {
  const std::vector<Json> numbers = position.items();
  if (numbers.size() < 2) position.reject("expected a longitude and a latitude");
  const double lon = numbers[0].number_or_text();
  const double lat = numbers[1].number_or_text();
  return at_place([&] { return position.place(); }, [&] { return map_location(lon, lat); });
}

void add_geojson_line(const Json& positions, MapGeometry& all) {
  MapLine line;
  positions.for_each_item([&](const Json& position) { line.push_back(geojson_position(position)); });
  if (line.size() == 1) positions.reject("a line needs two positions or more");
  if (!line.empty()) all.lines.push_back(std::move(line));
}

void add_geojson_geometry(const Json& geometry, MapGeometry& all) {
  require_wgs84(geometry);
  const std::string type = geometry.at("type").text();
  if (type == "GeometryCollection") {
    for (const Json& part : geometry.at("geometries").items()) add_geojson_geometry(part, all);
  } else if (type == "Point") {
    // Empty coordinates stand for no geometry (3.1).
    const Json position = geometry.at("coordinates");
    if (!position.items().empty()) all.points.push_back(geojson_position(position));
  } else if (type == "MultiPoint") {
    for (const Json& position : geometry.at("coordinates").items())
      all.points.push_back(geojson_position(position));
  } else if (type == "LineString") {
    add_geojson_line(geometry.at("coordinates"), all);
  } else if (type == "MultiLineString") {
    for (const Json& part : geometry.at("coordinates").items()) add_geojson_line(part, all);
  } else if (type == "Polygon" || type == "MultiPolygon") {
    all.has_other = true;
  } else {
    geometry.reject(fmt::format("GeoJSON has no geometry {}; expected Point or LineString", quote(type)));
  }
}

}  // namespace

MapGeometry geojson_geometry(const std::optional<Json>& geometry) {
  MapGeometry all;
  if (geometry) add_geojson_geometry(*geometry, all);
  return all;
}

std::vector<Json> geojson_features(const Json& root) {
  require_wgs84(root);
  std::vector<Json> features =
      root.at("type").text() == "Feature" ? std::vector{root} : root.at("features").items();
  for (const Json& feature : features) {
    require_wgs84(feature);
    if (const auto type = feature.find("type"); type && type->text() != "Feature")
      feature.reject(fmt::format("expected a Feature, found {}", quote(type->text())));
  }
  return features;
}

void require_wgs84(const Json& owner) {
  const auto crs = owner.find("crs");
  if (!crs) return;
  const Json described = crs->is_object() ? crs->find("properties").value_or(*crs) : *crs;
  std::string name = described.is_object() ? "" : described.id();
  for (const char* key : {"name", "code", "href", "uri"}) {
    if (const auto given = name.empty() && described.is_object() ? described.find(key) : std::nullopt)
      name = given->id();
  }
  // The last word of "urn:ogc:def:crs:OGC:1.3:CRS84" or "EPSG:4326". 4979 is WGS 84 with heights.
  const std::string code = keyword(name.substr(name.find_last_of(":/") + 1));
  if (!is_among(code, "crs84 crs84h 84 wgs84 4326 4979")) {
    crs->reject(
        fmt::format("the coordinates are in {}, which is projected or has another datum; save the map in "
                    "WGS 84 (EPSG:4326)",
                    quote(name)));
  }
}

}  // namespace pcycle
