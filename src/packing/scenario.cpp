#include "packing/scenario.hpp"

#include <map>
#include "problem/flexible.hpp"

namespace pcycle {
namespace {

/// Without the groups that part its ends, which no backup survives.
std::vector<std::uint64_t> failure_bits(const Problem& problem, const BackupFinder& backups,
                                        const Demand& demand) {
  constexpr std::size_t word = 64;
  std::vector<std::uint64_t> bits(problem.failures.size() / word + 1);
  for (const FailureId id : problem.failures.cutting(demand)) {
    const auto group = problem.failures[id].listed;
    if (!group || !backups.parts(*group, demand))
      bits[index(id) / word] |= std::uint64_t{1} << index(id) % word;
  }
  return bits;
}

}  // namespace

std::vector<Scenario> scenarios_of(const Problem& problem, const Network& routed, std::span<const Leg> legs) {
  const std::vector<Length> lengths = link_lengths(routed);
  std::optional<BackupFinder> backups;
  if (problem.rule.is_end_to_end()) backups.emplace(routed, problem.constraints);
  std::vector<Scenario> scenarios;
  std::map<std::pair<NodePair, std::vector<LinkId>>, int> crossings;
  for (const Leg& leg : legs) {
    if (scenarios.empty() || scenarios.back().items.back().leg.failure != leg.failure) {
      scenarios.push_back({.is_end_to_end = !leg.failure,
                           .one_crossing_a_copy = leg.failure && problem.failures[*leg.failure].node &&
                                                  !problem.rule.mixes_segments(),
                           .widest_band = problem.widest_band});
      crossings.clear();
    }
    Scenario& scenario = scenarios.back();
    const Demand& demand = routed.demands()[leg.demand];
    Scenario::Item& item = scenario.items.emplace_back(Scenario::Item{leg});
    item.ladder = ladder_of(problem, demand);
    item.is_whole = must_stay_whole(demand) || !item.ladder.empty();
    if (backups) item.failures = failure_bits(problem, *backups, demand);
    const std::vector<LinkId> down =
        leg.failure ? problem.failures[*leg.failure].links : backups.value().barred_by(demand);
    const std::vector<Length> milestones = milestones_of(demand, lengths);
    for (std::size_t from = leg.most.first; from <= leg.least.first; ++from) {
      for (std::size_t to = leg.least.second; to <= leg.most.second; ++to) {
        const NodePair ends = std::minmax(demand.route[from], demand.route[to]);
        const auto [known, fresh] = crossings.try_emplace({ends, down}, size_of(scenario.crossings));
        if (fresh) scenario.crossings.push_back({ends, down});
        const Length bridged = milestones[to] - milestones[from];
        item.options.push_back({known->second, milestones.back() - bridged, leg.slack + bridged});
      }
    }
  }
  return scenarios;
}

}  // namespace pcycle
