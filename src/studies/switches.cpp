#include "studies/switches.hpp"

#include <array>

#include "base/containers.hpp"

namespace pcycle {
namespace {

/// In hops and in km.
using HopsAndKm = std::array<double, 2>;

/// Sums over the units that are switched.
struct Tally {
  double units = 0;
  double switchings = 0;
  HopsAndKm distance{};
  HopsAndKm restored{};
  /// How many nodes switch some unit.
  std::size_t acting = 0;
};

Tally tally_under(const Switching& switching, FailureId id) {
  const Failure& failure = switching.failures()[id];
  const std::vector<double>& km = switching.link_km();
  Tally tally;
  if (failure.node && !switching.restoration().rule.fails_nodes()) return tally;
  std::vector<bool> acts(switching.network().nodes().size());
  for (const LoadedArc& loaded : switching.under(id).arcs) {
    const Structure& structure = switching.structure_of(loaded);
    // A path that borrows its channels must be set up at every node on the way.
    const std::array ends{structure.first_of(loaded.arc), structure.last_of(loaded.arc)};
    const auto acting = structure.borrows ? std::span<const NodeId>(structure.nodes) : ends;
    for (const NodeId node : acting) acts[index(node)] = true;
    const HopsAndKm taken{static_cast<double>(loaded.arc.hops),
                          switching.km_of(loaded.structure, loaded.arc)};
    for (const Ride& ride : loaded.rides) {
      const auto& route = switching.network().demands()[ride.demand].route_links;
      const auto [from, to] = switching.span_of(loaded, ride.demand);
      HopsAndKm kept{};
      std::array<HopsAndKm, 2> left{};  // of the route, before the failure and after it
      for (std::size_t hop = 0, side = 0; hop < route.size(); ++hop) {
        const bool is_left = hop >= from && hop < to;
        if (is_left && failure.takes_down(route[hop])) {
          side = 1;
          continue;
        }
        HopsAndKm& part = is_left ? left[side] : kept;
        part = {part[0] + 1, km.empty() ? 0 : part[1] + km[index(route[hop])]};
      }
      const auto units = static_cast<double>(ride.units);
      tally.units += units;
      tally.switchings += units * static_cast<double>(acting.size());
      for (const int measure : {0, 1}) {
        tally.distance[measure] += units * std::max(left[0][measure], left[1][measure]);
        tally.restored[measure] += units * (kept[measure] + taken[measure]);
      }
    }
  }
  tally.acting = std::ranges::count(acts, true);
  return tally;
}

}  // namespace

void count_switches(const Switching& switching, const Workers& workers, SchemeResult& result) {
  std::vector<Tally> tallies(switching.failures().size());
  workers.run(size_of(tallies), [&](int i) { tallies[i] = tally_under(switching, failure_at(i)); });
  const auto mean = [&](const auto& figure) {
    double sum = 0;
    double units = 0;
    for (const Tally& tally : tallies) {
      sum += figure(tally);
      units += tally.units;
    }
    return units > 0 ? sum / units : 0;
  };
  for (const Tally& tally : tallies)
    result.most_switching_nodes = std::max(result.most_switching_nodes, tally.acting);
  result.switching_nodes = mean([](const Tally& tally) { return tally.switchings; });
  result.switching_hops = mean([](const Tally& tally) { return tally.distance[0]; });
  result.restored_hops = mean([](const Tally& tally) { return tally.restored[0]; });
  if (switching.link_km().empty()) return;
  result.switching_km = mean([](const Tally& tally) { return tally.distance[1]; });
  result.restored_km = mean([](const Tally& tally) { return tally.restored[1]; });
}

}  // namespace pcycle
