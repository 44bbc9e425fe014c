#include "problem/group_runs.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "network/demands.hpp"

namespace pcycle {
namespace {

/// A unit along each run, in each direction.
std::vector<Demand> units_along_runs(const Problem& problem, const Failure& group) {
  constexpr std::size_t most_runs = 20'000;
  const Network& network = problem.network;
  std::size_t most_hops = 0;
  for (const Demand& demand : network.demands()) most_hops = std::max(most_hops, demand.route_links.size());
  for (const Problem::Leeway& leeway : problem.leeway)
    most_hops = std::max<std::size_t>(most_hops, leeway.most_hops);
  std::vector<Demand> runs;
  for (const LinkId id : group.links) {
    const Link& link = network.link(id);
    runs.push_back({link.source, link.target, 1, {link.source, link.target}, {id}});
    runs.push_back({link.target, link.source, 1, {link.target, link.source}, {id}});
  }
  const Adjacency hops = adjacency(network);
  for (std::size_t i = 0; i < runs.size() && runs[i].route_links.size() < most_hops; ++i) {
    for (const auto [to, link] : hops[index(runs[i].target)]) {
      if (!group.takes_down(link) || std::ranges::count(runs[i].route, to) > 0) continue;
      Demand longer = runs[i];
      longer.route.push_back(longer.target = to);
      longer.route_links.push_back(link);
      runs.push_back(std::move(longer));
    }
    if (runs.size() > most_runs)
      fail("a route could cross the group {} in more than {} ways, which is too many for a detour",
           quote(group.group), most_runs);
  }
  return runs;
}

}  // namespace

GroupRuns runs_of(const Problem& problem, FailureId group) {
  const Network probed = with_demands(problem.network, units_along_runs(problem, problem.failures[group]));
  const Failures failures(probed, problem.listed);
  Damage damage = DamageSurvey(probed, failures, problem.rule, problem.constraints).damage_of(group);
  GroupRuns found{std::move(damage.needs), {}};
  for (Need& need : found.needs) need.units = 0;
  for (const auto [run, loss] : damage.lost) found.runs[probed.demands()[run].route_links];
  for (const auto [run, need] : damage.cuts) {
    auto& needs = found.runs[probed.demands()[run].route_links];
    std::vector<std::size_t>& places = needs ? *needs : needs.emplace();
    // A run of one link is the same in both directions.
    if (std::ranges::count(places, need) == 0) places.push_back(need);
  }
  return found;
}

}  // namespace pcycle
