#pragma once

#include <optional>
#include <vector>

#include "io/maps/lines.hpp"
#include "io/text/json.hpp"

// The parts of GeoJSON (RFC 7946) that the Open Fibre Data Standard uses too.

namespace pcycle {

/// Empty for null. Heights are ignored.
MapGeometry geojson_geometry(const std::optional<Json>& geometry);

/// Those of a FeatureCollection, or the one Feature.
std::vector<Json> geojson_features(const Json& root);

/// The GeoJSON of 2008 could name any system of coordinates in a `crs`. Refuses all but WGS 84.
void require_wgs84(const Json& owner);

}  // namespace pcycle
