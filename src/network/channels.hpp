#pragma once

#include "pcycle/plan.hpp"

namespace pcycle {

/// A cycle has as many nodes as links, and a route one more.
inline const std::vector<NodeId>& nodes_of(const Design& design, const Channel& channel) {
  return channel.copy ? design.cycles[channel.owner].nodes : design.network.demands()[channel.owner].route;
}

inline const std::vector<LinkId>& links_of(const Design& design, const Channel& channel) {
  return channel.copy ? design.cycles[channel.owner].links
                      : design.network.demands()[channel.owner].route_links;
}

/// What the tables call each channel.
inline std::vector<std::size_t> channel_numbers(const Plan& plan) {
  std::vector<std::size_t> numbers;
  for (const Channel& channel : plan.channels)
    numbers.push_back(channel.number.value_or(numbers.empty() ? 1 : numbers.back() + 1));
  return numbers;
}

/// With an allowance for the rounding of sums.
inline bool is_beyond(double km, double reach_km) { return km > reach_km * (1 + 1e-9); }

/// The C band has no more at the finest spacing.
constexpr int most_wavelengths = 384;

}  // namespace pcycle
