#pragma once

#include <optional>
#include <vector>

#include "pcycle/network.hpp"

namespace pcycle {

constexpr double earth_radius_km = 6371.0088;

/// Along the great circle.
double km_between(Location a, Location b);

/// Along the great circles between the points, to the metre.
double km_along(const std::vector<Location>& points);

/// A longitude may count on to 360, as some files of the Pacific do.
bool is_on_globe(Location place);

/// A link's source, its shape and its target, or an `InputError` if an end has no location.
std::vector<Location> course_of(const Network& network, const Link& link);

/// The link's own length, or else the great-circle distance between its ends.
std::optional<double> length_km(const Network& network, const Link& link);

/// The same for each link; empty if one has none.
std::vector<double> all_lengths_km(const Network& network);

/// The same, or an `InputError` that names the link.
double required_length_km(const Network& network, const Link& link);

}  // namespace pcycle
