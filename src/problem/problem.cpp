#include "problem/problem.hpp"

#include <algorithm>
#include <map>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "model/design_adapter.hpp"
#include "model/features.hpp"
#include "network/demands.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"
#include "network/routing.hpp"
#include "problem/backup_finder.hpp"
#include "problem/deployment.hpp"

namespace pcycle {
namespace {

void check_size_for_path(const Network& network) {
  if (network.demands().size() > most_demands_for_path) {
    fail("{} are more than the limit of {} for the rule path; use segment or node",
         counted(network.demands().size(), "demand"), most_demands_for_path);
  }
}

/// Frees the routes that are not given from traps, and lists what is still without a backup.
void survey_backups(Problem& problem, const Network& given) {
  const Network network = std::move(problem.network);
  BackupFinder finder(network, problem.constraints);
  std::vector<Demand> demands = network.demands();
  std::vector<Units> lost(problem.listed.size());
  for (std::size_t i = 0; i < demands.size(); ++i) {
    if (finder.cycle_for(demands[i]).empty()) {
      auto better = given.demands()[i].route.empty() ? finder.rerouted(demands[i]) : std::nullopt;
      if (!better) {
        problem.unprotected_demands.push_back({i, finder.why_none(demands[i])});
        continue;
      }
      demands[i] = std::move(*better);
    }
    for (std::size_t group = 0; group < lost.size(); ++group) {
      if (finder.parts(group, demands[i]) &&
          !problem.failures[problem.failures.of_listed(group)].has_end_of(demands[i]))
        lost[group] += demands[i].units;
    }
  }
  for (std::size_t group = 0; group < lost.size(); ++group) {
    if (lost[group] > 0)
      problem.losses.push_back({problem.failures.of_listed(group), {}, lost[group], std::string(cut_off)});
  }
  problem.network = with_demands(network, std::move(demands));
}

/// In either direction. `given` may lack its links, or have no route at all.
bool takes_route_of(const Demand& given, const Demand& deployed) {
  const auto same = [](const auto& a, const auto& b) {
    return a == b || std::equal(a.begin(), a.end(), b.rbegin(), b.rend());
  };
  return same(given.route, deployed.route) &&
         (given.route_links.empty() || same(given.route_links, deployed.route_links));
}

/// Units stay on their deployed routes. Growth follows them, unless it has a route of its own.
/// Returns the demands, with those that must not move first.
std::vector<Demand> keep_routes(const Network& network, const Design& old, const Deployment& deployment,
                                Problem& problem) {
  std::map<std::uint64_t, std::vector<Demand>> deployed;
  for (const Demand& demand : old.network.demands()) {
    if (!deployment.has(demand.source) || !deployment.has(demand.target)) continue;
    deployed[pair_key(deployment.today(demand.source), deployment.today(demand.target))].push_back(demand);
  }
  std::vector<Demand> growth = network.demands();
  // A demand with a route of its own has first claim on the units deployed along it.
  for (const bool on_own_route : {true, false}) {
    for (std::size_t i = 0; i < growth.size(); ++i) {
      Demand& demand = growth[i];
      const Demand& given = network.demands()[i];
      for (Demand& before : deployed[pair_key(demand.source, demand.target)]) {
        Demand kept = with_units(demand, std::min(before.units, demand.units));
        kept.route = deployment.today(before.route);
        kept.route_links = deployment.today(before.route_links);
        if (on_own_route && !takes_route_of(given, kept)) continue;
        if (given.route.empty() && !problem.rule.is_end_to_end()) {  // that route may be trapped
          demand.route = kept.route;
          demand.route_links = kept.route_links;
        }
        before.units -= kept.units;
        demand.units -= kept.units;
        if (kept.units > 0) problem.kept_routes.push_back(std::move(kept));
      }
    }
  }
  std::erase_if(growth, [](const Demand& demand) { return demand.units == 0; });
  growth.insert(growth.begin(), problem.kept_routes.begin(), problem.kept_routes.end());
  return growth;
}

/// A start for the search: what the kept copies did under single failures, for the demands that stay.
void keep_backups(const Design& old, const Deployment& deployment, Problem& problem) {
  const auto key_of = [](std::vector<LinkId> links) {
    sort_unique(links);
    return links;
  };
  std::map<std::vector<LinkId>, std::size_t> demands;
  for (std::size_t i = 0; i < problem.kept_routes.size(); ++i)
    demands.emplace(key_of(problem.kept_routes[i].route_links), i);
  const Restoration before = restoration_of(old);
  for (std::size_t cycle = 0; cycle < old.cycles.size(); ++cycle) {
    for (Reroute backup : before.structures[cycle].reroutes) {
      if (!backup.demand) continue;
      const auto& route = old.network.demands()[*backup.demand].route_links;
      if (!std::ranges::all_of(route, [&](LinkId link) { return deployment.has(link); })) continue;
      const auto demand = demands.find(key_of(deployment.today(route)));
      if (demand == demands.end()) continue;
      backup.demand = demand->second;
      if (backup.failure) {
        const Failure& failure = before.failures[*backup.failure];
        if (failure.listed) continue;
        backup.failure = failure.node ? problem.failures.of(deployment.today(*failure.node))
                                      : Failures::of(deployment.today(failure.links.front()));
      }
      problem.kept_cycles[cycle].reroutes.push_back(backup);
    }
  }
}

void give_leeway(Problem& problem, int detour) {
  const Network& network = problem.network;
  const Network shortest = with_cheapest_routes(network);
  std::vector<Demand> demands = network.demands();
  problem.leeway.resize(demands.size());
  for (std::size_t i = problem.kept_routes.size(); i < demands.size(); ++i) {
    const auto& links = shortest.demands()[i].route_links;
    const std::size_t most_hops = std::min(links.size() + detour, network.nodes().size() - 1);
    problem.leeway[i].most_hops = static_cast<int>(most_hops);
    for (const LinkId link : links) problem.leeway[i].least_cost += network.link(link).cost.value();
    if (demands[i].route_links.size() > most_hops) demands[i] = shortest.demands()[i];
  }
  problem.network = with_demands(network, std::move(demands));
}

}  // namespace

void survey_damage(Problem& problem, const Workers& workers) {
  const DamageSurvey survey(problem.network, problem.failures, problem.rule, problem.constraints);
  std::vector<std::vector<Loss>> losses(problem.failures.size());
  problem.needs.assign(problem.failures.size(), {});
  workers.run(size_of(losses), [&](int i) {
    const Failure& failure = problem.failures[failure_at(i)];
    if ((failure.node && !problem.rule.fails_nodes()) || (failure.listed && problem.rule.is_end_to_end()))
      return;
    Damage damage = survey.damage_of(failure_at(i));
    std::erase_if(damage.needs, [](const Need& need) { return need.units == 0; });
    problem.needs[i] = std::move(damage.needs);
    std::erase_if(damage.losses, [](const Loss& loss) { return loss.units == 0; });
    losses[i] = std::move(damage.losses);
  });
  if (problem.rule.is_end_to_end()) return;  // it gives up whole demands instead
  problem.losses.clear();
  for (const auto& some : losses) problem.losses.insert(problem.losses.end(), some.begin(), some.end());
}

Problem problem_for(const Network& network, const Options& options) {
  check_options(options);
  return problem_for(network, rule_for(options.protect), options);
}

Problem problem_for(const Network& network, const Rule& rule, const Options& options) {
  const std::vector<MultipleFailure> listed = multiple_failures(network, options.constraints);
  Problem problem{{}, rule, options.constraints, listed, Failures(network, listed)};
  for (RiskGroup& group : problem.constraints.srlg) sort_unique(group.links);
  std::optional<Network> grown;
  if (options.keep != nullptr) {
    const Deployment deployment(options.keep->network, network);
    for (const Cycle& cycle : options.keep->cycles) {
      problem.kept_cycles.push_back(
          {deployment.today(cycle.nodes), deployment.today(cycle.links), cycle.copies});
    }
    grown = with_demands(network, keep_routes(network, *options.keep, deployment, problem));
  }
  const Network& given = grown ? *grown : network;
  const bool needs_backups = rule.is_end_to_end() && rule.shape == Rule::Shape::cycles;
  if (needs_backups) check_size_for_path(given);
  // A route that is backed up from end to end may pass nodes that a group cuts off.
  problem.network = routed(given, options.cost, needs_backups ? std::vector<MultipleFailure>() : listed);
  std::copy_n(problem.network.demands().begin(), problem.kept_routes.size(),
              problem.kept_routes.begin());  // turned round
  if (options.keep != nullptr && rule.serves_demands() && options.keep->protect == rule.protection)
    keep_backups(*options.keep, Deployment(options.keep->network, network), problem);
  if (options.constraints.detour) give_leeway(problem, *options.constraints.detour);
  if (needs_backups) survey_backups(problem, given);
  if (needs_backups || !rule.is_end_to_end()) survey_damage(problem, Workers(options.threads));
  return problem;
}

}  // namespace pcycle
