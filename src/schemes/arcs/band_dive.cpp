#include "schemes/arcs/band_dive.hpp"

#include "problem/cycle_rows.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {

Bands bands_for(std::vector<Units> widths, const std::vector<Structure>& cycles) {
  std::erase(widths, 1);
  std::ranges::sort(widths, std::greater());
  Bands bands{{}};
  for (const Units width : widths) {
    if (bands.widths.empty() ||
        (2 * width <= bands.widths.back() && bands.widths.size() < tuning::most_wide_bands))
      bands.widths.push_back(width);
  }
  bands.widths.push_back(1);
  double copies = 1;
  for (const Structure& cycle : cycles) copies += static_cast<double>(cycle.copies);
  // Where a cycle has many bands, it matters little how they are rounded.
  bands.premium = tuning::band_premium *
                  std::min(1.0, static_cast<double>(bands.widths.front()) * size_of(cycles) / copies);
  return bands;
}

BandedCycles dive_in_bands(const ArcScheme& scheme, const std::vector<Structure>& start, double most_work,
                           const Deadline& deadline, std::uint64_t seed) {
  std::vector<KeptCycle> own;
  for (const Structure& cycle : start) {
    if (scheme.graph().edge_of(cycle.links.front()) >= 0)
      own.push_back({cycle_of_links(scheme.graph(), cycle.links), cycle.copies});
  }
  Mixture mixture(scheme, own);
  mixture.reseed(seed);
  BandedCycles result;
  double work = 0;
  double a_round = 0;
  const auto go_round = [&](int rounds, double until) {
    for (; rounds > 0 && work < until && !result.was_hurried; --rounds) {
      work += a_round = mixture.round(deadline);
      result.was_hurried = deadline.passed();
    }
  };
  go_round(tuning::rounds_before_bands, most_work / 3);
  for (int steps = 1; mixture.settle_band(); ++steps) {
    // Each member takes about a step. If there is not work enough for that, several share their rounds.
    const double still_needed = tuning::rounds_a_dive_step * a_round * mixture.open_members();
    if (steps * (most_work - work) < still_needed) continue;
    go_round(tuning::rounds_a_dive_step, most_work);
    steps = 0;
  }
  for (const auto& [cycle, copies] : mixture.settled())
    result.cycles.emplace_back(cycle_in_network(scheme.graph(), cycle)).copies = copies;
  return result;
}

}  // namespace pcycle
