#include "network/grid.hpp"

#include <algorithm>
#include <cmath>

#include "network/ids.hpp"

namespace pcycle {

double spacing_ghz(const Plan& plan) {
  return plan.spacing_ghz.value_or(plan.wavelengths <= 96 ? 50 : plan.wavelengths <= 192 ? 25 : slot_ghz);
}

double frequency_thz(const Plan& plan, int wavelength) {
  constexpr double below_first_ghz = 191'300;
  const double spacing = spacing_ghz(plan);
  if (!plan.spacing_ghz) return (below_first_ghz + wavelength * spacing) / 1e3;
  const double lowest =
      centre_ghz(line_of(plan.design.constraints), {1, static_cast<int>(spacing / slot_ghz)});
  return (anchor_ghz + (std::ceil((lowest - anchor_ghz) / spacing) + wavelength - 1) * spacing) / 1e3;
}

TakenCells::TakenCells(const Plan& plan)
    : occupied(plan.design.network.links().size() * plan.wavelengths), reserved(occupied.size()) {
  const LineSystem line = line_of(plan.design.constraints);
  const auto overlaps = [&](int place, SlotRange slots) {
    if (counts_slots(plan)) return slots.first <= place + 1 && place < slots.last;
    const double apart = std::abs(1e3 * frequency_thz(plan, place + 1) - centre_ghz(line, slots));
    return 2 * apart < spacing_ghz(plan) + width_of(slots) * slot_ghz - 1e-3;
  };
  for (std::size_t cell = 0; const Link& link : plan.design.network.links()) {
    for (int place = 0; place < plan.wavelengths; ++place, ++cell) {
      const auto is_here = [&](SlotRange slots) { return overlaps(place, slots); };
      reserved[cell] = std::ranges::any_of(link.plant.reserved, is_here);
      // Two ranges may lie in one wavelength, and in one fibre pair.
      for (const SlotRange slots : link.plant.occupied) {
        if (!is_here(slots)) continue;
        const auto at_once = std::ranges::count_if(link.plant.occupied, [&](SlotRange other) {
          return is_here(other) && other.first <= slots.first && slots.first <= other.last;
        });
        occupied[cell] = std::max(occupied[cell], static_cast<int>(at_once));
      }
    }
  }
}

std::optional<Units> least_fibres(const Plan& plan, const TakenCells& taken, std::size_t link, Units used) {
  Units room = 0;
  Units least = plan.design.network.links()[link].plant.fibres;
  for (std::size_t cell = link * plan.wavelengths; cell < (link + 1) * plan.wavelengths; ++cell) {
    least = std::max<Units>(least, taken.occupied[cell]);
    if (taken.reserved[cell]) continue;
    ++room;
    used += taken.occupied[cell];
  }
  if (room == 0) return used == 0 ? std::optional(least) : std::nullopt;
  return std::max(least, (used + room - 1) / room);
}

Units channels_in(const Mode& mode, double channel_gbps) {
  return static_cast<Units>(mode.gbps / channel_gbps + 1e-9);
}

Units huts_on(const Mode& mode, double km) {
  return std::max<Units>(0, static_cast<Units>(std::ceil(km / mode.reach_km)) - 1);
}

TransponderCounts transponders_of(const Network& network, const Lightpath& path) {
  TransponderCounts counts;
  NodeId at = network.demands()[path.demand].source;
  for (const auto& [links, carriers, slots] : path.stretches) {
    counts[{at, carriers.transponder}] += carriers.count;
    for (const LinkId link : links) at = other_end(network.link(link), at);
    counts[{at, carriers.transponder}] += carriers.count;
  }
  return counts;
}

TransponderCounts pools_of(const Plan& plan) {
  const Network& network = plan.design.network;
  std::map<std::optional<std::size_t>, TransponderCounts> by_failure;
  for (const Lightpath& path : plan.restored) {
    TransponderCounts own = transponders_of(network, plan.lightpaths[path.demand]);
    for (const auto& [place, count] : transponders_of(network, path)) {
      if (count > own[place]) by_failure[path.failure][place] += count - own[place];
    }
  }
  TransponderCounts pools;
  for (const auto& [failure, counts] : by_failure) {
    for (const auto& [place, count] : counts) pools[place] = std::max(pools[place], count);
  }
  return pools;
}

Units all_transponders(const Plan& plan) {
  Units sum = 0;
  for (const auto& [place, count] : pools_of(plan)) sum += count;
  for (const Lightpath& path : plan.lightpaths) {
    for (const Lightpath::Stretch& stretch : path.stretches) sum += 2 * stretch.carriers.count;
  }
  return sum;
}

Units regenerators_of(const Lightpath& path) {
  Units sum = 0;
  for (std::size_t i = 1; i < path.stretches.size(); ++i)
    sum += regenerators_between(path.stretches[i - 1].carriers, path.stretches[i].carriers);
  return sum;
}

}  // namespace pcycle
