#include "network/cycle_limits.hpp"

#include <fmt/core.h>

#include <cmath>
#include <functional>

#include "network/geography.hpp"
#include "network/ids.hpp"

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
    : hops_(adjacency(network)),
      lengths_(lengths_that_matter(network, constraints)),
      by_hops_(network, std::vector<double>(lengths_.size(), 1)),
      by_length_(network, lengths_) {
  if (constraints.max_hops) limit_.hops = *constraints.max_hops;
  if (constraints.max_km) limit_.length = millimetres(*constraints.max_km);
}

Girth CycleLimits::girth(const std::vector<LinkId>& links) const {
  Girth sum;
  for (const LinkId link : links) sum = sum + girth(link);
  return sum;
}

const std::vector<LinkId>& CycleLimits::cycle_through(NodeId a, NodeId b) {
  const auto [known, fresh] = known_.try_emplace(pair_key(a, b));
  if (fresh) known->second = find_cycle(std::min(a, b), std::max(a, b));
  return known->second;
}

/// The cycle of fewest hops, or the shortest, nearly always settles it.
std::vector<LinkId> CycleLimits::find_cycle(NodeId a, NodeId b) const {
  for (const DisjointPaths* lightest : {&by_hops_, &by_length_}) {
    const auto paths = lightest->between(a, b);
    if (!paths) return {};
    std::vector<LinkId> cycle = paths->front();
    cycle.insert(cycle.end(), paths->back().begin(), paths->back().end());
    if (allow(cycle)) return cycle;
    const Girth sum = girth(cycle);
    if (lightest == &by_hops_ ? sum.hops > limit_.hops : sum.length > limit_.length) return {};
  }
  return search_cycles(a, b);
}

std::vector<Girth> CycleLimits::distances_from(NodeId start) const {
  return girths_from(hops_.size(), index(start), [&](std::size_t at, const auto& step) {
    for (const Hop& hop : hops_[at]) step(index(hop.to), girth(hop.link));
  });
}

std::vector<LinkId> CycleLimits::search_cycles(NodeId a, NodeId b) const {
  const auto to_a = distances_from(a);
  const auto to_b = distances_from(b);
  std::vector<LinkId> cycle;
  std::vector<bool> passed(hops_.size());
  const std::function<bool(NodeId, Girth)> go_on = [&](NodeId at, Girth so_far) {
    for (const auto [to, link] : hops_[index(at)]) {
      const bool homeward = passed[index(b)];
      const Girth further = so_far + girth(link);
      const Girth rest = homeward ? to_a[index(to)] : to_b[index(to)] + to_a[index(b)];
      if (passed[index(to)] || (to == a && (!homeward || link == cycle.front())) ||
          !(further + rest).fits(limit_))
        continue;
      cycle.push_back(link);
      passed[index(to)] = true;
      if (to == a || go_on(to, further)) return true;
      passed[index(to)] = false;
      cycle.pop_back();
    }
    return false;
  };
  go_on(a, {});
  return cycle;
}

std::string beyond_limits(const Constraints& constraints) {
  std::string text = "no cycle within";
  if (constraints.max_hops)
    text += fmt::format(" {} hops{}", *constraints.max_hops, constraints.max_km ? " and" : "");
  if (constraints.max_km) text += fmt::format(" {} km", *constraints.max_km);
  return text;
}

}  // namespace pcycle
