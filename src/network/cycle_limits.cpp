#include "network/cycle_limits.hpp"

#include <fmt/core.h>

#include <cmath>

#include "network/geography.hpp"

namespace pcycle {
namespace {

double millimetres(double km) { return std::round(km * 1e6); }

std::vector<double> lengths_that_matter(const Network& network, const Constraints& constraints) {
  std::vector<double> lengths;
  for (const Link& link : network.links())
    lengths.push_back(constraints.max_km ? millimetres(std::min(required_length_km(network, link),
                                                                2 * *constraints.max_km + 1))
                                         : 0);
  return lengths;
}

}  // namespace

CycleLimits::CycleLimits(const Network& network, const Constraints& constraints)
    : lengths_(lengths_that_matter(network, constraints)) {
  if (constraints.max_hops) limit_.hops = *constraints.max_hops;
  if (constraints.max_km) limit_.length = millimetres(*constraints.max_km);
}

Circumference CycleLimits::extent(const std::vector<LinkId>& links) const {
  Circumference sum;
  for (const LinkId link : links) sum = sum + extent(link);
  return sum;
}

std::string beyond_limits(const Constraints& constraints) {
  std::string text = "no cycle within";
  if (constraints.max_hops)
    text += fmt::format(" {} hops{}", *constraints.max_hops, constraints.max_km ? " and" : "");
  if (constraints.max_km) text += fmt::format(" {} km", *constraints.max_km);
  return text;
}

}  // namespace pcycle
