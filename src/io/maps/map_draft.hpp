#pragma once

#include <string>
#include <vector>

#include "io/draft/record.hpp"
#include "io/maps/lines.hpp"

// What all maps share: points are sites, and lines are links.

namespace pcycle {

/// One thing on a map.
struct MapFeature {
  std::string place;
  /// Its own, which a property goes before.
  std::string id{};
  std::string name{};
  MapGeometry geometry{};
  std::vector<NamedValue> properties{};

  /// A blank value counts as not given.
  void add(std::string key, std::string_view text);
  void add(std::string key, const Json& value);
};

class MapDraft {
 public:
  /// What becomes of the ids of sites that also have names.
  enum class SiteIds { kept, replaced_if_numbers, replaced };

  MapDraft(std::string format, const Request& request);

  /// For the name, the direction and the notices.
  Draft& draft() { return draft_; }

  /// As a link if it has a line or names two ends, as a site if it is a point, and else not at all.
  void add(MapFeature feature);
  void add_site(MapFeature feature);
  void add_line(MapFeature feature);

  /// Gives each line its two sites.
  Draft finish(SiteIds ids);

 private:
  void name_sites();
  void take_sites_from_lines();

  const Request& request_;
  Draft draft_;
};

}  // namespace pcycle
