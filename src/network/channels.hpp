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

/// That of a copy says nothing.
inline const Service& service_of(const Design& design, const Channel& channel) {
  static const Service none;
  return channel.copy ? none : design.network.demands()[channel.owner].service;
}

/// What the tables call each channel.
inline std::vector<std::size_t> channel_numbers(const Plan& plan) {
  std::vector<std::size_t> numbers;
  for (const Channel& channel : plan.channels)
    numbers.push_back(channel.number.value_or(numbers.empty() ? 1 : numbers.back() + 1));
  return numbers;
}

/// Calls `visit(place, fibres)` for each channel in turn, with its fibre pair on each of its links. Its
/// wavelengths must be in range.
void for_each_fibre_numbers(const Plan& plan,
                            const std::function<void(std::size_t, const std::vector<Units>&)>& visit);

/// With an allowance for the rounding of sums.
inline bool is_beyond(double km, double reach_km) { return km > reach_km * (1 + 1e-9); }

/// The C band has no more at the finest spacing.
constexpr int most_wavelengths = 384;

}  // namespace pcycle
