// The schemes that come to backup paths.

#include <stdexcept>

#include "base/invariant.hpp"
#include "colgen/solver.hpp"
#include "colgen/staged_search.hpp"
#include "compare/contest.hpp"
#include "compare/switches.hpp"
#include "design/design_for.hpp"
#include "network/disjoint_paths.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "restoration/switching.hpp"
#include "schemes/shared/translation.hpp"

namespace pcycle {
namespace {

using Path = std::vector<LinkId>;

Demand along(const Network& network, NodeId source, const Path& links, Units units) {
  Demand demand{source, source, units, {source}, links};
  for (const LinkId link : links)
    demand.route.push_back(demand.target = other_end(network.link(link), demand.target));
  return demand;
}

/// Each link's units, as a working path of one hop.
std::vector<Demand> loaded_links(const Network& network) {
  std::vector<Demand> links;
  const std::vector<Units> load = working_units(network);
  for (std::size_t i = 0; i < load.size(); ++i) {
    if (load[i] > 0) links.push_back(along(network, network.links()[i].source, {link_at(i)}, load[i]));
  }
  return links;
}

/// Replays the failures. Backups that are not `preconnected` must be set up at every node on the way.
SchemeResult checked(const Contest& contest, const BackupPlan& plan, bool preconnected, bool by_link) {
  const Network& network = contest.network;
  if (const auto faults = replay_backups(network, plan, contest.workers); !faults.empty()) {
    throw std::logic_error("a scheme failed its own verification: " + faults.front());
  }
  Switches switches(network, by_link);
  for (const auto& [working, backups] : plan.paths) {
    const std::size_t hops = working.route_links.size();
    for (const auto& [links, units, from, to, until] : backups) {
      const std::size_t end = std::min(to, hops);
      const auto acting = preconnected ? std::vector{working.source, working.target}
                                       : along(network, working.route[from], links, units).route;
      const Switch made{working, {from, end}, links, acting, units};
      for (std::size_t place = from; place < std::min(until, hops); ++place) {
        switches.add_for_link(place, made);
        if (place + 1 < hops) switches.add_for_node(place + 1, made);
      }
    }
  }
  SchemeResult result;
  switches.report(result);
  return result;
}

/// Leaves its plan in `plan`, and starts from the one that is there.
SchemeResult optimised(const Contest& contest, std::unique_ptr<SharedScheme> owned, bool by_link,
                       std::optional<BackupPlan>& plan) {
  const Network& network = contest.network;
  const Options& options = contest.options;
  SharedScheme& scheme = *owned;
  Solver solver(options, contest.workers, contest.deadline, [&] {
    if (options.on_progress) options.on_progress(solver.progress());
  });
  SearchState& state = solver.add_part(std::move(owned), staged_search);
  if (plan) state.offer(fractional_of(scheme, *plan));
  const Stop stopped = solver.run(contest.deadline);
  plan = plan_of(scheme, state.solution());
  ensure(
      holds_all_traffic(network, *plan, by_link ? std::vector<Demand>() : scheme.without_backup(), !by_link),
      "a plan leaves out no traffic");
  SchemeResult result = checked(contest, *plan, false, by_link);
  result.survives_nodes = !by_link;
  result.summary =
      summary_of(cost_of_units(network, working_units(network)), cost_of_units(network, plan->spare),
                 solver.progress().lower_bound, false, stopped);
  return result;
}

/// The parts of the routes between their bridges and cut nodes.
std::vector<Demand> parts_in_blocks(const Network& network) {
  const BlockMap map(network);
  std::vector<Demand> parts;
  for (const Demand& demand : network.demands()) {
    const auto& links = demand.route_links;
    for (auto first = links.begin(); first != links.end();) {
      const auto last = std::find_if(first, links.end(),
                                     [&](LinkId link) { return map.block_of(link) != map.block_of(*first); });
      if (!map.is_bridge(*first))
        parts.push_back(along(network, demand.route[first - links.begin()], {first, last}, demand.units));
      first = last;
    }
  }
  return parts;
}

/// For each demand; for only some if it is interrupted.
std::vector<std::optional<DisjointPaths::Pair>> cheapest_pairs(const Contest& contest) {
  const Network& network = contest.network;
  const auto& demands = network.demands();
  std::vector<std::vector<std::size_t>> by_source(network.nodes().size());
  for (std::size_t i = 0; i < demands.size(); ++i) by_source[index(demands[i].source)].push_back(i);
  const DisjointPaths disjoint(network, link_costs(network));
  std::vector<std::optional<DisjointPaths::Pair>> pairs(demands.size());
  contest.workers.run(size_of(by_source), [&](int source) {
    if (contest.deadline.interrupted()) return;
    std::vector<NodeId> targets;
    for (const std::size_t demand : by_source[source]) targets.push_back(demands[demand].target);
    auto found = disjoint.to_each(node_at(source), targets);
    for (std::size_t i = 0; i < found.size(); ++i) pairs[by_source[source][i]] = std::move(found[i]);
  });
  return pairs;
}

}  // namespace

SchemeResult ring_cover(Contest& contest) {
  const Network& network = contest.network;
  const Problem problem = problem_of(contest, "ring");
  const Design design = design_for(problem, contest.options, contest.deadline);
  require_valid(design);
  BackupPlan plan{{}, spare_units(network, design.cycles)};
  const BlockMap map(network);
  for (const Demand& working : loaded_links(network)) {
    const LinkId failed = working.route_links.front();
    if (map.is_bridge(failed)) continue;
    ProtectedPath& protected_path = plan.paths.emplace_back(ProtectedPath{working});
    for (const Cycle& cycle : design.cycles) {
      const auto place = std::find(cycle.links.begin(), cycle.links.end(), failed);
      if (place == cycle.links.end()) continue;
      Path round(place + 1, cycle.links.end());
      round.insert(round.end(), cycle.links.begin(), place);
      if (cycle.nodes[place - cycle.links.begin()] == working.source)
        std::reverse(round.begin(), round.end());
      protected_path.backups.push_back({round, cycle.copies});
    }
  }
  SchemeResult result = checked(contest, plan, true, true);
  result.summary = design.summary;
  list_unprotected(problem, result);
  return result;
}

SchemeResult shared_link(Contest& contest) {
  const Network& network = contest.network;
  std::optional<BackupPlan> plan;
  SchemeResult result = optimised(
      contest, std::make_unique<SharedScheme>(network, loaded_links(network), contest.workers), true, plan);
  list_unprotected(problem_of(contest, "link"), result);
  return result;
}

SchemeResult shared_path(Contest& contest) {
  auto scheme = std::make_unique<SharedScheme>(contest.network, contest.network.demands(), contest.workers);
  const std::vector<Demand> without_backup = scheme->without_backup();
  SchemeResult result = optimised(contest, std::move(scheme), false, contest.shared_paths);
  give_up(contest.network, without_backup, result);
  return result;
}

SchemeResult shared_segment(Contest& contest) {
  const Network& network = contest.network;
  auto scheme = std::make_unique<SharedScheme>(network, parts_in_blocks(network), contest.workers, true);
  ensure(scheme->without_backup().empty(), "overlapping segments can protect any path in a block");
  SchemeResult result = optimised(contest, std::move(scheme), false, contest.shared_paths);
  list_unprotected(problem_of(contest, "node"), result);
  return result;
}

std::optional<SchemeResult> one_plus_one(const Contest& contest) {
  const Network& network = contest.network;
  const std::vector<double> costs = link_costs(network);
  const auto& demands = network.demands();
  auto pairs = cheapest_pairs(contest);
  if (contest.deadline.interrupted()) return std::nullopt;
  BackupPlan plan{{}, std::vector<Units>(costs.size())};
  std::vector<Demand> without_pair;
  double working = 0;
  for (std::size_t i = 0; i < demands.size(); ++i) {
    const Demand& demand = demands[i];
    auto paths = std::move(pairs[i]);
    if (paths && sum_along(paths->back(), costs) < sum_along(paths->front(), costs))
      std::swap(paths->front(), paths->back());
    working +=
        static_cast<double>(demand.units) * sum_along(paths ? paths->front() : demand.route_links, costs);
    if (!paths) {
      without_pair.push_back(demand);
      continue;
    }
    plan.paths.push_back(
        {along(network, demand.source, paths->front(), demand.units), {{paths->back(), demand.units}}});
    for (const LinkId link : paths->back()) plan.spare[index(link)] += demand.units;
  }
  SchemeResult result = checked(contest, plan, true, false);
  give_up(network, without_pair, result);
  result.survives_nodes = true;
  const double spare = cost_of_units(network, plan.spare);
  result.summary =
      summary_of(working, spare, working + spare, true, Stop::gap);  // each pair is the cheapest there is
  return result;
}

}  // namespace pcycle
