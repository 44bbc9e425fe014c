// The Open Fibre Data Standard, by its network-schema.json and its GeoJSON transformation.

#include <algorithm>
#include <set>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/formats/formats.hpp"
#include "io/maps/geojson_geometry.hpp"
#include "io/maps/map_draft.hpp"

namespace pcycle {
namespace {

/// A node-link file may have `spans` beside its `links`, but those of OFDS only point to documents.
bool is_ofds_network(const Json& network) {
  if (!network.is_object() || !network.find("spans") || network.find("edges")) return false;
  const auto links = network.find("links");
  if (!links) return true;
  const auto items = links->is_array() ? links->items() : std::vector<Json>();
  return !items.empty() && items.front().is_object() && items.front().find("href");
}

bool is_ofds_feature(const Json& feature) {
  const auto properties = feature.is_object() ? feature.find("properties") : std::nullopt;
  if (!properties || !properties->is_object() || !properties->find("id")) return false;
  const auto has_id = [&](std::string_view key) {
    const auto inner = properties->find(key);
    return inner && inner->is_object() && inner->find("id");
  };
  const auto type = properties->find("featureType");
  return has_id("network") || has_id("start") ||
         (type && type->is_text() && is_among(type->text(), "node span"));
}

class OfdsReader {
 public:
  explicit OfdsReader(const Request& request)
      : request_(request), map_("Open Fibre Data Standard", request) {}

  Draft read(const Json& root) {
    if (is_geojson(root)) {
      features(geojson_features(root));
    } else {
      const auto package = root.find("networks");
      for (const Json& item : package ? package->items() : std::vector{root}) network(item);
    }
    if (all_directed_) map_.draft().direction = Draft::Links::one_way;
    return map_.finish(MapDraft::SiteIds::replaced);
  }

 private:
  /// Ids are unique only within a network, and nothing says where two networks meet.
  void enter_network(const Json& item, const std::string& id) {
    require_wgs84(item);
    if (network_id_.value_or(id) != id)
      item.reject("a second OFDS network starts here; keep one in the file");
    network_id_ = id;
    if (const auto name = item.find("name")) map_.draft().name = name->id();
  }

  void network(const Json& item) {
    enter_network(item, item.place());
    for (const Json& each : item.items_at("nodes")) node(each, each.find("location"));
    for (const Json& each : item.items_at("spans")) span(each, each.find("route"));
  }

  void features(const std::vector<Json>& all) {
    std::vector<Json> ends;
    for (const Json& feature : all) {
      const Json properties = feature.at("properties");
      if (const auto owner = properties.find("network")) enter_network(*owner, owner->at("id").id());
      const auto geometry = feature.find("geometry");
      const auto type = properties.find("featureType");
      const bool is_span =
          type ? type->id() == "span"
               : properties.find("start") || (geometry && geometry->at("type").text() != "Point");
      if (!is_span) {
        node(properties, geometry);
      } else if (span(properties, geometry) && request_.sites == nullptr) {
        for (const char* key : {"start", "end"}) {
          if (const auto end = properties.find(key); end && end->is_object()) ends.push_back(*end);
        }
      }
    }
    // A span holds its two nodes whole.
    for (const Json& end : ends) {
      if (!node_ids_.contains(end.at("id").id())) node(end, end.find("location"));
    }
  }

  void node(const Json& item, const std::optional<Json>& location) {
    MapFeature feature{item.place(), item.at("id").id()};
    if (const auto name = item.find("name")) feature.name = name->id();
    feature.geometry = geojson_geometry(location);
    node_ids_.insert(feature.id);
    ignore_others(item, "id name location", "nodes");
    map_.add_site(std::move(feature));
  }

  /// Returns whether it is a link. Its `capacity` is the Gbit/s that are equipped, and no limit on channels.
  bool span(const Json& item, const std::optional<Json>& route) {
    Notices& notices = map_.draft().notices;
    const auto status = item.find("status");
    if (status && status->id() == "decommissioned") {
      notices.count(item.place(), "dropped", "span", "with the status 'decommissioned'");
      return false;
    }
    if (status && status->id() != "operational")
      notices.count(item.place(), "kept", "span", "with the status " + quote(status->id()));
    const auto media = item.find("transmissionMedium");
    if (media && media->is_array() && std::ranges::count(media->ids(), "fibre") == 0)
      notices.count(item.place(), "kept", "span", "whose medium is not fibre");
    MapFeature feature{item.place(), item.at("id").id()};
    feature.geometry = geojson_geometry(route);
    for (const char* key : {"start", "end"}) {
      if (const auto end = item.find(key)) feature.add(key, end->is_object() ? end->at("id") : *end);
    }
    if (const auto km = item.find("fibreLength")) feature.add("fibreLength", *km);
    const auto directed = item.find("directed");
    all_directed_ = all_directed_ && directed && directed->flag();
    ignore_others(item, "id start end route fibreLength status transmissionMedium directed", "links");
    map_.add_line(std::move(feature));
    return true;
  }

  void ignore_others(const Json& item, std::string_view taken, std::string_view owner) {
    for (const std::string& key : item.keys()) {
      if (!is_among(key, taken) && !is_among(key, "network featureType"))
        map_.draft().notices.ignore(key, owner);
    }
  }

  const Request& request_;
  MapDraft map_;
  std::optional<std::string> network_id_;
  std::set<std::string> node_ids_;
  bool all_directed_ = true;
};

}  // namespace

bool is_ofds(const Json& root) {
  if (!root.is_object()) return false;
  const bool features = is_geojson(root);
  const auto list = root.find(features ? "features" : "networks");
  if (!list || !list->is_array()) return features ? is_ofds_feature(root) : is_ofds_network(root);
  return std::ranges::any_of(list->items(), features ? is_ofds_feature : is_ofds_network);
}

Draft read_ofds(const Json& root, const Request& request) { return OfdsReader(request).read(root); }

}  // namespace pcycle
