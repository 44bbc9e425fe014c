#pragma once

#include <map>

#include <algorithm>
#include "network/equipment.hpp"
#include "pcycle/plan.hpp"

// A plan's spectrum, whichever its grid.

namespace pcycle {

/// Whether its light is counted in slots, and not in wavelengths.
[[nodiscard]] inline bool counts_slots(const Plan& plan) {
  return is_flexible(plan.design.constraints) || plan.opaque;
}

/// Of a fixed grid: as planned, or else 50 GHz, or closer where that is needed to stay in the C band.
[[nodiscard]] double spacing_ghz(const Plan& plan);
/// Of ITU-T G.694.1. Wavelengths count from 1.
[[nodiscard]] double frequency_thz(const Plan& plan, int wavelength);

/// What the links' plant takes of a plan's spectrum. A *cell* is one wavelength or slot of one link, at
/// `link * plan.wavelengths` plus its place. A wavelength is taken if any of its slots is.
struct TakenCells {
  explicit TakenCells(const Plan& plan);

  /// For each cell, the fibre pairs in which it is occupied, and whether it is reserved in all.
  std::vector<int> occupied;
  std::vector<bool> reserved;
};

/// No fewer fibre pairs hold a link's cells: those that are installed, and enough for so many `used` ones
/// beside what is taken. Nothing if they are all reserved.
[[nodiscard]] std::optional<Units> least_fibres(const Plan& plan, const TakenCells& taken, std::size_t link,
                                                Units used);

[[nodiscard]] inline const Mode& mode_of(const Equipment& equipment, const Carriers& carriers) {
  return equipment.transponders[carriers.transponder].modes[carriers.mode];
}

/// In an opaque network: the channels that one carrier holds, and how often a link regenerates it.
[[nodiscard]] Units channels_in(const Mode& mode, double channel_gbps);
[[nodiscard]] Units huts_on(const Mode& mode, double km);

/// Transponders, by node and type.
using TransponderCounts = std::map<std::pair<NodeId, std::size_t>, Units>;

/// At both ends of each of a lightpath's stretches.
[[nodiscard]] TransponderCounts transponders_of(const Network& network, const Lightpath& path);
/// The most that any one failure needs beyond the working transponders of the services that it switches.
[[nodiscard]] TransponderCounts pools_of(const Plan& plan);
/// Working ones and pools.
[[nodiscard]] Units all_transponders(const Plan& plan);
/// Where one stretch ends and the next starts, two transponders of one type make a regenerator.
[[nodiscard]] inline Units regenerators_between(const Carriers& before, const Carriers& after) {
  return before.transponder == after.transponder ? std::min(before.count, after.count) : 0;
}
[[nodiscard]] Units regenerators_of(const Lightpath& path);

}  // namespace pcycle
