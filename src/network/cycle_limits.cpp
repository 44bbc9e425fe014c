#include "network/cycle_limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "network/geography.hpp"
#include "network/given_cycles.hpp"

namespace pcycle {
namespace {

std::vector<LinkId> in_order(std::vector<LinkId> links) {
  std::ranges::sort(links);
  return links;
}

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
  if (constraints.candidates.empty()) return;
  std::vector<Cycle> cycles = checked_cycles(network, constraints.candidates);
  std::ranges::stable_sort(cycles, {}, [](const Cycle& cycle) { return cycle.links.size(); });
  limit_.hops = std::min(limit_.hops, static_cast<double>(cycles.back().links.size()));
  std::erase_if(cycles, [&](const Cycle& cycle) { return !extent(cycle.links).fits(limit_); });
  for (const Cycle& cycle : cycles) candidate_links_.insert(in_order(cycle.links));
  candidates_ = std::move(cycles);
}

bool CycleLimits::allow(const std::vector<LinkId>& cycle) const {
  return candidates_ ? candidate_links_.contains(in_order(cycle)) : extent(cycle).fits(limit_);
}

Circumference CycleLimits::extent(const std::vector<LinkId>& links) const {
  Circumference sum;
  for (const LinkId link : links) sum = sum + extent(link);
  return sum;
}

std::string beyond_limits(const Constraints& constraints) {
  if (!constraints.candidates.empty() && !constraints.max_hops && !constraints.max_km)
    return "no candidate cycle";
  std::string text = constraints.candidates.empty() ? "no cycle within" : "no candidate cycle within";
  if (constraints.max_hops)
    text += fmt::format(" {} hops{}", *constraints.max_hops, constraints.max_km ? " and" : "");
  if (constraints.max_km) text += fmt::format(" {} km", *constraints.max_km);
  return text;
}

}  // namespace pcycle
