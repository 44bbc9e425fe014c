// GeoJSON, by RFC 7946.

#include <algorithm>

#include "base/words.hpp"
#include "io/formats/formats.hpp"
#include "io/maps/geojson_geometry.hpp"
#include "io/maps/map_draft.hpp"

namespace pcycle {
namespace {

/// What a feature of one of our own reports is: "node", "link", "cycle" or "service". Empty for any other.
std::string reported_kind(const Json& feature) {
  const auto properties = feature.find("properties");
  const auto kind = properties ? properties->find("kind") : std::nullopt;
  if (!kind || !kind->is_text() || !is_among(kind->text(), "node link cycle service")) return "";
  return properties->find(kind->text() == "service" ? "demand" : kind->text()) ? kind->text() : "";
}

/// A report's figures are results. Its `fibre_pairs`, for one, are those to have, and not those that are
/// there.
bool is_reported_result(std::string_view key) {
  return is_among(key,
                  "kind working spare fibre_pairs fibre_km installed_pairs price transponders regenerators "
                  "switch_ports pool");
}

MapFeature geojson_feature(const Json& item, const std::string& kind) {
  MapFeature feature{item.place().empty() ? "top level" : item.place()};
  feature.geometry = geojson_geometry(item.find("geometry"));
  if (const auto id = item.find("id")) feature.id = id->id();
  const auto properties = item.find("properties");
  if (!properties) return feature;
  for (const std::string& key : properties->keys()) {
    if (!kind.empty() && is_reported_result(key)) continue;
    const auto value = properties->find(key);
    if (!value) {
      feature.add(key, "");
    } else if (!kind.empty() && value->is_text()) {
      // Our own ids are exact, blanks and all.
      feature.properties.push_back({key, key == kind ? Field::id : field_of(key), *value});
    } else {
      feature.add(key, *value);
    }
  }
  return feature;
}

}  // namespace

bool is_geojson(const Json& root) {
  const auto type = root.is_object() ? root.find("type") : std::nullopt;
  return type && type->is_text() && is_among(type->text(), "FeatureCollection Feature") &&
         !root.find("nodes");
}

Draft read_geojson(const Json& root, const Request& request) {
  MapDraft map("GeoJSON", request);
  if (const auto name = root.find("name"); name && name->is_text()) map.draft().name = name->text();
  bool is_report = false;
  for (const Json& item : geojson_features(root)) {
    const std::string kind = reported_kind(item);
    is_report = is_report || kind == "node";
    if (kind == "cycle" || kind == "service") {
      map.draft().notices.count(item.place(), "ignored", kind, "of the design that the map shows");
    } else {
      map.add(geojson_feature(item, kind));
    }
  }
  return map.finish(is_report ? MapDraft::SiteIds::kept : MapDraft::SiteIds::replaced_if_numbers);
}

}  // namespace pcycle
