#include "compare/schemes.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "base/text.hpp"
#include "base/workers.hpp"
#include "colgen/solver.hpp"
#include "colgen/staged_search.hpp"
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

/// Counts who switches, failure by failure.
class Switches {
 public:
  explicit Switches(const Network& network)
      : links_(network.links().size()), node_count_(network.nodes().size()), nodes_(links_ + node_count_) {}

  void add(std::size_t failure, const std::vector<NodeId>& nodes, Units units) {
    nodes_[failure].resize(node_count_);
    for (const NodeId node : nodes) nodes_[failure][index(node)] = true;
    units_ += static_cast<double>(units);
    switchings_ += static_cast<double>(units) * static_cast<double>(nodes.size());
  }
  void add(NodeId failed, const std::vector<NodeId>& nodes, Units units) {
    add(links_ + index(failed), nodes, units);
  }

  void report(SchemeResult& result) const {
    result.switching_nodes = units_ > 0 ? switchings_ / units_ : 0;
    for (const auto& nodes : nodes_)
      result.most_switching_nodes =
          std::max<std::size_t>(result.most_switching_nodes, std::count(nodes.begin(), nodes.end(), true));
  }

 private:
  std::size_t links_;
  std::size_t node_count_;
  std::vector<std::vector<bool>> nodes_;  ///< for each failure, whether each node switches
  double units_ = 0;
  double switchings_ = 0;
};

/// Replays the failures. Backups that are not `preconnected` must be set up at every node on the way.
SchemeResult checked(const Network& network, const BackupPlan& plan, bool preconnected) {
  if (const auto faults = replay_backups(network, plan); !faults.empty()) {
    throw std::logic_error("a scheme failed its own verification: " + faults.front());
  }
  Switches switches(network);
  for (const auto& [working, backups] : plan.paths) {
    for (const auto& [links, units] : backups) {
      const auto nodes = preconnected ? std::vector{working.source, working.target}
                                      : along(network, working.source, links, units).route;
      for (const LinkId link : working.route_links) switches.add(index(link), nodes, units);
      for (std::size_t i = 1; i + 1 < working.route.size(); ++i) switches.add(working.route[i], nodes, units);
    }
  }
  SchemeResult result;
  switches.report(result);
  return result;
}

SchemeResult optimised(const Network& network, std::unique_ptr<SharedScheme> owned, const Options& options,
                       const Deadline& deadline) {
  const SharedScheme& scheme = *owned;
  const Workers workers(options.threads);
  Solver solver(options, workers, deadline, [&] {
    if (options.on_progress) options.on_progress(solver.progress());
  });
  const SearchState& state = solver.add_part(std::move(owned), staged_search);
  const Stop stopped = solver.run(deadline);
  const BackupPlan plan = scheme.plan_of(state.solution());
  SchemeResult result = checked(network, plan, false);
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
    std::string reason = "every other path meets its working route";
    const auto& links = demand.route_links;
    for (std::size_t i = links.size(); i-- > 0;) {
      if (i > 0 && map.block_of(links[i - 1]) != map.block_of(links[i]))
        reason = fmt::format("every path passes {}", quote(network.node(demand.route[i]).id));
      if (map.is_bridge(links[i]))
        reason = fmt::format("every path takes link {}", quote(network.link(links[i]).id));
      result.like_for_like = result.like_for_like && map.is_bridge(links[i]);
    }
    result.unprotected.push_back(fmt::format("{} from {} to {}: {}", counted(demand.units, "unit"),
                                             quote(network.node(demand.source).id),
                                             quote(network.node(demand.target).id), reason));
  }
}

}  // namespace

SchemeResult p_cycles(const Network& network, Protection rule, const Options& options,
                      const Deadline& deadline) {
  const Design design = design_for({network, rule}, rule_for(rule), options, deadline);
  const Switching switching(design);  // which verifies it
  SchemeResult result{.survives_nodes = rule != Protection::link, .summary = design.summary};
  Switches switches(network);
  const auto add = [&](auto failure, const Response& response) {
    for (const Restoration& arc : response.restorations) {
      const auto nodes = nodes_along(design, arc);
      for (const Ride& ride : arc.rides) switches.add(failure, {nodes.front(), nodes.back()}, ride.units);
    }
  };
  for (std::size_t i = 0; i < switching.links.size(); ++i) add(i, switching.links[i]);
  for (std::size_t i = 0; i < switching.nodes.size(); ++i) add(node_at(i), switching.nodes[i]);
  switches.report(result);
  list_unprotected(network, design.unprotected, result);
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
  SchemeResult result = checked(network, plan, true);
  result.summary = design.summary;
  list_unprotected(network, design.unprotected, result);
  return result;
}

SchemeResult shared_link(const Network& network, const Options& options, const Deadline& deadline) {
  SchemeResult result =
      optimised(network, std::make_unique<SharedScheme>(network, loaded_links(network)), options, deadline);
  list_unprotected(network, unprotectable(network, Protection::link, {}), result);
  return result;
}

SchemeResult shared_path(const Network& network, const Options& options, const Deadline& deadline) {
  auto scheme = std::make_unique<SharedScheme>(network, network.demands());
  const std::vector<Demand> without_backup = scheme->without_backup();
  SchemeResult result = optimised(network, std::move(scheme), options, deadline);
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
  SchemeResult result = checked(network, plan, true);
  give_up(network, without_pair, result);
  result.survives_nodes = true;
  const double spare = cost_of_units(network, plan.spare);
  result.summary =
      summary_of(working, spare, working + spare, true, Stop::gap);  // each pair is the cheapest there is
  return result;
}

}  // namespace pcycle
