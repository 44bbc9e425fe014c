#include "compare/schemes.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "base/text.hpp"
#include "base/workers.hpp"
#include "colgen/solver.hpp"
#include "colgen/staged_search.hpp"
#include "compare/switches.hpp"
#include "design/design_for.hpp"
#include "network/disjoint_paths.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "problem/needs.hpp"
#include "report/wording.hpp"
#include "restoration/switching.hpp"
#include "schemes/shared/scheme.hpp"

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
SchemeResult checked(const Network& network, const BackupPlan& plan, bool preconnected, bool by_link) {
  if (const auto faults = replay_backups(network, plan); !faults.empty()) {
    throw std::logic_error("a scheme failed its own verification: " + faults.front());
  }
  Switches switches(network, by_link);
  for (const auto& [working, backups] : plan.paths) {
    const std::size_t hops = working.route_links.size();
    for (const auto& [links, units] : backups) {
      const Switch made{working,
                        {0, hops},
                        links,
                        preconnected ? std::vector{working.source, working.target}
                                     : along(network, working.source, links, units).route,
                        units};
      for (std::size_t place = 0; place < hops; ++place) switches.add_for_link(place, made);
      for (std::size_t place = 1; place < hops; ++place) switches.add_for_node(place, made);
    }
  }
  SchemeResult result;
  switches.report(result);
  return result;
}

SchemeResult optimised(const Network& network, std::unique_ptr<SharedScheme> owned, bool by_link,
                       const Options& options, const Deadline& deadline) {
  const SharedScheme& scheme = *owned;
  const Workers workers(options.threads);
  Solver solver(options, workers, deadline, [&] {
    if (options.on_progress) options.on_progress(solver.progress());
  });
  const SearchState& state = solver.add_part(std::move(owned), staged_search);
  const Stop stopped = solver.run(deadline);
  const BackupPlan plan = scheme.plan_of(state.solution());
  SchemeResult result = checked(network, plan, false, by_link);
  result.summary =
      summary_of(cost_of_units(network, working_units(network)), cost_of_units(network, plan.spare),
                 solver.progress().lower_bound, false, stopped);
  return result;
}

void list_unprotected(const Network& network, const std::vector<Unprotected>& items, SchemeResult& result) {
  for (const Unprotected& item : items) result.unprotected.push_back(describe(network, item));
}

/// For the schemes that protect a demand from end to end or not at all. P-cycles lose as much only if
/// all its links are bridges.
void give_up(const Network& network, const std::vector<Demand>& demands, SchemeResult& result) {
  const BlockMap map(network);
  for (const Demand& demand : demands) {
    const auto is_bridge = [&](LinkId link) { return map.is_bridge(link); };
    result.like_for_like =
        result.like_for_like && std::all_of(demand.route_links.begin(), demand.route_links.end(), is_bridge);
    const std::string bottleneck = bottleneck_of(network, map, demand);
    result.unprotected.push_back(describe(
        network, demand, bottleneck.empty() ? "every other path meets its working route" : bottleneck));
  }
}

}  // namespace

SchemeResult p_cycles(const Network& network, Protection rule, const Options& options,
                      const Deadline& deadline) {
  Options own = options;
  own.protect = rule;
  own.cost = Cost::file;
  if (serves_demands(rule)) own.method = Method::cg;
  const Design design = design_for(problem_for(network, own), rule_for(rule), own, deadline);
  const Switching switching(design);  // which verifies it
  SchemeResult result{.survives_nodes = rule != Protection::link, .summary = design.summary};
  Switches switches(network, false);
  const auto for_each_switch = [&](const Response& response, const auto& visit) {
    for (const Restoration& arc : response.restorations) {
      const auto nodes = nodes_along(design, arc);
      const auto links = links_along(design, arc);
      for (const Ride& ride : arc.rides) {
        visit(Switch{network.demands()[ride.demand],
                     span_of(design, arc, ride.demand),
                     links,
                     {nodes.front(), nodes.back()},
                     ride.units});
      }
    }
  };
  const auto place = [](const auto& items, auto item) {
    return std::find(items.begin(), items.end(), item) - items.begin();
  };
  for (std::size_t i = 0; i < switching.links.size(); ++i) {
    for_each_switch(switching.links[i], [&](const Switch& made) {
      switches.add_for_link(place(made.working.route_links, link_at(i)), made);
    });
  }
  for (std::size_t i = 0; i < switching.nodes.size(); ++i) {
    for_each_switch(switching.nodes[i], [&](const Switch& made) {
      switches.add_for_node(place(made.working.route, node_at(i)), made);
    });
  }
  switches.report(result);
  list_unprotected(network, design.unprotected, result);
  std::vector<Demand> given_up;
  for (const UnprotectedDemand& item : design.unprotected_demands)
    given_up.push_back(network.demands()[item.demand]);
  give_up(network, given_up, result);
  return result;
}

SchemeResult ring_cover(const Network& network, const Options& options, const Deadline& deadline) {
  const Design design = design_for({network, Protection::link}, ring_cover_rule, options, deadline);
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
  SchemeResult result = checked(network, plan, true, true);
  result.summary = design.summary;
  list_unprotected(network, design.unprotected, result);
  return result;
}

SchemeResult shared_link(const Network& network, const Options& options, const Deadline& deadline) {
  SchemeResult result = optimised(network, std::make_unique<SharedScheme>(network, loaded_links(network)),
                                  true, options, deadline);
  list_unprotected(network, unprotectable(network, Protection::link, {}), result);
  return result;
}

SchemeResult shared_path(const Network& network, const Options& options, const Deadline& deadline) {
  auto scheme = std::make_unique<SharedScheme>(network, network.demands());
  const std::vector<Demand> without_backup = scheme->without_backup();
  SchemeResult result = optimised(network, std::move(scheme), false, options, deadline);
  result.survives_nodes = true;
  give_up(network, without_backup, result);
  return result;
}

std::optional<SchemeResult> one_plus_one(const Network& network, const Options& options,
                                         const Deadline& deadline) {
  const std::vector<double> costs = link_costs(network);
  const DisjointPaths disjoint(network, costs);
  const auto& demands = network.demands();
  std::vector<std::optional<std::array<Path, 2>>> pairs(demands.size());
  constexpr int batch = 64;
  Workers(options.threads).run_in_batches(size_of(demands), batch, [&](int i) {
    if (!deadline.interrupted()) pairs[i] = disjoint.between(demands[i].source, demands[i].target);
  });
  if (deadline.interrupted()) return std::nullopt;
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
  SchemeResult result = checked(network, plan, true, false);
  give_up(network, without_pair, result);
  result.survives_nodes = true;
  const double spare = cost_of_units(network, plan.spare);
  result.summary =
      summary_of(working, spare, working + spare, true, Stop::gap);  // each pair is the cheapest there is
  return result;
}

}  // namespace pcycle
