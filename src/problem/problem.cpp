#include "problem/problem.hpp"

#include <algorithm>
#include <map>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"
#include "network/routing.hpp"
#include "problem/backup_finder.hpp"
#include "problem/deployment.hpp"
#include "problem/failures.hpp"

namespace pcycle {
namespace {

void check_beside_backups(const Options& options) {
  const Constraints& constraints = options.constraints;
  const auto refuse = [&](bool given, std::string_view option, std::string_view reason) {
    if (given) fail("the rules segment and path cannot be used with {}: {}", option, reason);
  };
  refuse(constraints.dual, "dual failures",
         "they plan each demand under each failure; name the pairs that matter as risk groups");
  refuse(constraints.detour.has_value(), "a detour", "their needs depend on whole routes");
  refuse(constraints.few_cycles.has_value(), "few cycles", "only the other rules can trade cost for those");
  refuse(options.method != Method::cg, "another method than cg",
         "the others know only switching next to the failure");
}

void check_options(const Options& options) {
  const auto check = [](std::string_view what, std::optional<double> value, double least, double most,
                        std::string_view range) {
    if (value && !(*value >= least && *value <= most)) fail("{} is {}; it must be {}", what, *value, range);
  };
  constexpr double any = std::numeric_limits<double>::infinity();
  check("the gap", options.gap, 0, 1, "from 0 to 1");
  check("the time limit", options.time_limit, 0, any, "0 or more seconds");
  check("the number of threads", options.threads, 0, any, "0 (all cores) or more");
  check("the limit on hops", options.constraints.max_hops, 2, any, "2 or more");
  check("the limit on km", options.constraints.max_km, 0, 1e9, "from 0 to 1e9");
  check("the detour", options.constraints.detour, 0, any, "0 or more hops");
  check("the slack for fewer cycles", options.constraints.few_cycles, 0, 1, "from 0 to 1");
  if (serves_demands(options.protect)) check_beside_backups(options);
  if (options.constraints.srlg.empty() && !options.constraints.dual) return;
  if (options.constraints.detour)
    fail(
        "a detour weighs routes against single failures only, so it cannot be used with risk groups or dual "
        "failures");
  if (options.method == Method::cg_mip)
    fail(
        "cg-mip is the paper's method, which prices single failures only; use cg for risk groups or dual "
        "failures");
}

void survey_damage(Problem& problem) {
  DamageSurvey survey(problem.network, problem.constraints);
  for (MultipleFailure& failure : problem.failures) {
    Damage damage = survey.damage_of(failure.links);
    std::map<std::string, Units> lost;
    for (const auto& [number, reason] : damage.losses) {
      const Demand& demand = problem.network.demands()[number];
      if (!ends_in_group(problem.network, demand, failure.group)) lost[reason] += demand.units;
    }
    for (const auto& [reason, units] : lost) {
      if (units > 0) failure.losses.push_back({units, reason});
    }
    std::erase_if(damage.gaps, [](const Gap& gap) { return gap.units == 0; });
    problem.gaps.push_back(std::move(damage.gaps));
  }
}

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
  std::vector<Units> lost(problem.failures.size());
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
          !ends_in_group(network, demands[i], problem.failures[group].group))
        lost[group] += demands[i].units;
    }
  }
  for (std::size_t group = 0; group < lost.size(); ++group) {
    if (lost[group] > 0) problem.failures[group].losses.push_back({lost[group], std::string(cut_off)});
  }
  problem.network = Network(network.name(), network.nodes(), network.links(), std::move(demands));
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
        Demand kept{demand.source, demand.target, std::min(before.units, demand.units),
                    deployment.today(before.route), deployment.today(before.route_links)};
        if (on_own_route && !takes_route_of(given, kept)) continue;
        if (given.route.empty() && problem.rule != Protection::path) {  // that route may be trapped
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
  const std::size_t links = old.network.links().size();
  for (std::size_t cycle = 0; cycle < old.cycles.size(); ++cycle) {
    for (Backup backup : old.cycles[cycle].backups) {
      const Demand& served = old.network.demands()[backup.demand];
      const auto is_there = [&](LinkId link) { return deployment.has(link); };
      if (!std::all_of(served.route_links.begin(), served.route_links.end(), is_there)) continue;
      const auto demand = demands.find(key_of(deployment.today(served.route_links)));
      if (demand == demands.end() || backup.failure >= links + old.network.nodes().size()) continue;
      backup.demand = demand->second;
      if (backup.failure >= links) {
        backup.failure =
            problem.network.links().size() + index(deployment.today(node_at(*backup.failure - links)));
      } else if (backup.failure) {
        backup.failure = index(deployment.today(link_at(*backup.failure)));
      }
      problem.kept_cycles[cycle].backups.push_back(backup);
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
  problem.network = Network(network.name(), network.nodes(), network.links(), std::move(demands));
}

}  // namespace

Problem problem_for(const Network& network, const Options& options) {
  check_options(options);
  Problem problem{{}, options.protect, options.constraints};
  problem.failures = multiple_failures(network, options.constraints);
  for (RiskGroup& group : problem.constraints.srlg) sort_unique(group.links);
  std::optional<Network> grown;
  if (options.keep != nullptr) {
    const Deployment deployment(options.keep->network, network);
    for (const Cycle& cycle : options.keep->cycles) {
      problem.kept_cycles.push_back(
          {deployment.today(cycle.nodes), deployment.today(cycle.links), cycle.copies});
    }
    grown.emplace(network.name(), network.nodes(), network.links(),
                  keep_routes(network, *options.keep, deployment, problem));
  }
  const Network& given = grown ? *grown : network;
  if (options.protect == Protection::path) check_size_for_path(given);
  // Under `path` a route may pass nodes that a group cuts off.
  problem.network =
      routed(given, options.cost,
             options.protect == Protection::path ? std::vector<MultipleFailure>() : problem.failures);
  std::copy_n(problem.network.demands().begin(), problem.kept_routes.size(),
              problem.kept_routes.begin());  // turned round
  if (options.keep != nullptr && options.keep->protect == options.protect)
    keep_backups(*options.keep, Deployment(options.keep->network, network), problem);
  if (options.constraints.detour) give_leeway(problem, *options.constraints.detour);
  if (options.protect == Protection::path) {
    survey_backups(problem, given);
  } else if (!problem.failures.empty()) {
    survey_damage(problem);
  }
  return problem;
}

}  // namespace pcycle
