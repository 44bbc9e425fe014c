#pragma once

#include <cmath>
#include <numbers>

#include "network/geography.hpp"

namespace pcycle {

/// A place in km from the centre of the Earth. Near places are compared in space, where neither the poles nor
/// the antimeridian are special.
struct Vector3 {
  double x = 0;
  double y = 0;
  double z = 0;
};

inline Vector3 operator+(Vector3 a, Vector3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Vector3 operator-(Vector3 a, Vector3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Vector3 operator*(double factor, Vector3 a) { return {factor * a.x, factor * a.y, factor * a.z}; }
inline double inner_product(Vector3 a, Vector3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline double magnitude(Vector3 a) { return std::sqrt(inner_product(a, a)); }

inline Vector3 in_space(Location place) {
  const double lon = place.lon * std::numbers::pi / 180;
  const double lat = place.lat * std::numbers::pi / 180;
  return earth_radius_km *
         Vector3{std::cos(lat) * std::cos(lon), std::cos(lat) * std::sin(lon), std::sin(lat)};
}

}  // namespace pcycle
