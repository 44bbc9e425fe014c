#include "problem/problem.hpp"

#include <algorithm>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "model/design_adapter.hpp"
#include "model/features.hpp"
#include "network/demands.hpp"
#include "network/given_cycles.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "network/opaque.hpp"
#include "network/routing.hpp"
#include "problem/backup_finder.hpp"
#include "problem/deployment.hpp"
#include "problem/flexible.hpp"
#include "problem/kept_routes.hpp"
#include "problem/legs.hpp"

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
  for (std::size_t i = 0; i < demands.size(); ++i) {
    if (!is_protected(demands[i])) continue;
    if (finder.cycle_for(demands[i]).empty()) {
      auto better = given.demands()[i].route.empty() ? finder.rerouted(demands[i]) : std::nullopt;
      if (!better || sum_along(better->route_links, link_lengths(network)) > longest_allowed(*better)) {
        problem.unprotected_demands.push_back({i, finder.why_none(demands[i])});
        continue;
      }
      demands[i] = std::move(*better);
    }
  }
  problem.network = with_demands(network, std::move(demands));
}

/// No backup survives a group that parts its ends.
void list_parted_ends(Problem& problem) {
  const BackupFinder finder(problem.network, problem.constraints);
  const std::vector<bool> is_backed_up = backed_up_demands(problem);
  for (std::size_t group = 0; group < problem.listed.size(); ++group) {
    Loss loss{problem.failures.of_listed(group), {}, 0, std::string(cut_off)};
    for (std::size_t i = 0; i < is_backed_up.size(); ++i) {
      const Demand& demand = problem.network.demands()[i];
      if (is_backed_up[i] && finder.parts(group, demand) &&
          !problem.failures[loss.failure].has_end_of(demand))
        loss.units += demand.units;
    }
    if (loss.units > 0) problem.losses.push_back(std::move(loss));
  }
}

void give_up_slow_services(Problem& problem) {
  if (const std::string why = why_too_slow(problem.network); !why.empty()) fail("{}", why);
  if (std::ranges::none_of(problem.network.demands(), must_be_quick)) return;
  problem.too_slow = LegFinder(problem).too_slow();
  problem.failures.give_up(problem.network, problem.too_slow);
}

void check_limits_of(const std::vector<Cycle>& given, const Network& network,
                     const Constraints& constraints) {
  const CycleLimits limits(network, {constraints.max_hops, constraints.max_km});
  const Adjacency hops = adjacency(network);
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (given[i].copies > 0 && !limits.allow(checked_cycle(network, hops, given[i]).links))
      fail("the given cycle {} is longer than the limit allows", i + 1);
  }
}

/// Each is listed once, with its links. The kept cycles are among them.
void settle_candidates(const Network& network, Problem& problem) {
  std::vector<Cycle>& candidates = problem.constraints.candidates;
  for (const Structure& cycle : problem.kept_cycles) candidates.push_back({cycle.nodes, cycle.links});
  candidates = checked_cycles(network, candidates);
  for (Cycle& cycle : candidates) cycle.copies = 0;
}

void give_leeway(Problem& problem, int detour) {
  const Network& network = problem.network;
  const Network shortest = with_cheapest_routes(network);
  std::vector<Demand> demands = network.demands();
  problem.leeway.resize(demands.size());
  for (std::size_t i = 0; i < demands.size(); ++i) {
    if (std::ranges::binary_search(problem.kept_places, i)) continue;
    const auto& links = shortest.demands()[i].route_links;
    const std::size_t most_hops = std::min(links.size() + detour, network.nodes().size() - 1);
    problem.leeway[i].most_hops = static_cast<int>(most_hops);
    for (const LinkId link : links) problem.leeway[i].least_cost += network.link(link).cost.value();
    if (demands[i].route_links.size() > most_hops) demands[i] = shortest.demands()[i];
  }
  problem.network = with_demands(network, std::move(demands));
}

}  // namespace

bool has_fussy_backups(const Problem& problem) {
  return problem.rule.is_end_to_end() && (!problem.listed.empty() || problem.rule.tells_units_apart);
}

std::vector<bool> backed_up_demands(const Problem& problem) {
  std::vector<bool> is_backed_up;
  for (const Demand& demand : problem.network.demands()) is_backed_up.push_back(is_protected(demand));
  for (const UnprotectedDemand& item : problem.unprotected_demands) is_backed_up[item.demand] = false;
  for (const SlowService& item : problem.too_slow) is_backed_up[item.demand] = false;
  return is_backed_up;
}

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

Network with_prices_settled(Network network, Options& options) {
  if (options.cost != Cost::equipment) return network;
  check_options(options);
  options.cost = Cost::file;
  return with_equipment_costs(network, options.constraints);
}

Problem problem_for(const Network& network, const Options& options) {
  check_options(options);
  const auto& [whole, max_latency_ms, unprotected] = options.services;
  std::optional<Network> changed;
  if (whole || max_latency_ms || !unprotected.empty()) changed = with_defaults(network, options.services);
  if (options.cost == Cost::equipment)
    changed = with_equipment_costs(changed ? *changed : network, options.constraints);
  if (is_flexible(options.constraints)) changed = as_lightpaths(changed ? *changed : network);
  check_services(changed ? *changed : network, options);
  return problem_for(changed ? *changed : network, rule_for(options.protect), options);
}

Problem problem_for(const Network& network, const Rule& rule, const Options& options) {
  const std::vector<MultipleFailure> listed = multiple_failures(network, options.constraints);
  Problem problem{{},
                  rule_for(rule, network, options.constraints.grid),
                  options.constraints,
                  listed,
                  Failures(network, listed)};
  if (!options.constraints.equipment || is_flexible(options.constraints))
    problem.constraints.channel_gbps.reset();
  for (RiskGroup& group : problem.constraints.srlg) sort_unique(group.links);
  std::optional<Network> grown;
  for (Cycle& cycle : checked_cycles(network, options.keep_cycles)) {
    if (cycle.copies > 0)
      problem.kept_cycles.push_back({std::move(cycle.nodes), std::move(cycle.links), cycle.copies});
  }
  if (options.keep != nullptr) {
    const Deployment deployment(options.keep->network, network);
    for (const Cycle& cycle : options.keep->cycles) {
      problem.kept_cycles.push_back({.nodes = deployment.today(cycle.nodes),
                                     .links = deployment.today(cycle.links),
                                     .copies = cycle.copies,
                                     .band_ends = cycle.band_ends});
    }
    grown = with_demands(network, keep_routes(network, *options.keep, deployment, problem));
  }
  if (!options.keep_cycles.empty()) check_limits_of(options.keep_cycles, network, options.constraints);
  if (!problem.constraints.candidates.empty()) settle_candidates(network, problem);
  const Network& given = grown ? *grown : network;
  const bool is_path = rule.is_end_to_end() && rule.shape == Rule::Shape::cycles;
  if (is_path) check_size_for_path(given);
  const bool needs_backups = is_path || has_fussy_backups(problem);
  // A route that is backed up from end to end may pass nodes that a group cuts off.
  problem.network = routed(given, options.cost, needs_backups ? std::vector<MultipleFailure>() : listed);
  for (std::size_t i = 0; i < problem.kept_places.size(); ++i)  // they may have been turned round
    problem.kept_routes[i] =
        with_units(problem.network.demands()[problem.kept_places[i]], problem.kept_routes[i].units);
  if (options.keep != nullptr && problem.rule.serves_demands() && options.keep->protect == rule.protection)
    keep_backups(*options.keep, Deployment(options.keep->network, network), problem);
  if (options.constraints.detour) give_leeway(problem, *options.constraints.detour);
  if (!options.constraints.detour) problem.tied_routes = count_tied_routes(given, problem.network);
  if (needs_backups) survey_backups(problem, given);
  if (is_flexible(options.constraints)) size_lightpaths(problem);
  give_up_slow_services(problem);
  if (needs_backups) list_parted_ends(problem);
  if (needs_backups || !rule.is_end_to_end()) survey_damage(problem, Workers(options.threads));
  return problem;
}

}  // namespace pcycle
