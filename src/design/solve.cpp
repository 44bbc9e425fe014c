#include "pcycle/solve.hpp"

#include <map>
#include <stdexcept>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "design/design_for.hpp"
#include "design/job.hpp"
#include "design/numbering.hpp"
#include "network/loads.hpp"
#include "pcycle/verify.hpp"
#include "problem/needs.hpp"

namespace pcycle {
namespace {

/// With millions of hops in the routes, or thousands of failures, it takes seconds to end the search's last
/// step, to verify a design and to write it.
double seconds_to_finish(const Problem& problem) {
  constexpr double seconds_a_failure = 2e-4;
  const double seconds_a_hop = problem.rule == Protection::path ? 1e-5
                               : problem.constraints.detour     ? 8e-7
                                                                : 4e-7;
  return seconds_a_failure * size_of(problem.failures) + seconds_a_hop * route_hops(problem.network);
}

/// Demands on the same route become one.
std::vector<Demand> merged(std::vector<Demand> demands) {
  std::map<std::pair<NodeId, std::vector<LinkId>>, std::size_t> places;
  std::vector<Demand> all;
  for (Demand& demand : demands) {
    const auto [place, fresh] = places.try_emplace({demand.source, demand.route_links}, all.size());
    fresh ? all.push_back(std::move(demand)) : void(all[place->second].units += demand.units);
  }
  return all;
}

}  // namespace

Outcome search_for(Job& job) {
  if (serves_demands(job.problem.rule)) return search_with_backups(job);
  return job.problem.failures.empty() ? search_at_once(job) : search_in_rounds(job);
}

Summary summary_of(double working, double spare, double bound, bool joint, Stop stopped) {
  constexpr double order_of_adding = 1e-13;
  const double cost = spare + (joint ? working : 0);
  bound = bound >= cost * (1 - order_of_adding) ? cost : std::max(0.0, bound);
  return {working, spare, working > 0 ? spare / working : 0, bound, cost > 0 ? (cost - bound) / cost : 0,
          stopped};
}

Design design_for(const Problem& problem, Rule rule, const Options& options, const Deadline& deadline) {
  Job job{problem, rule, options, deadline};
  Outcome found = search_for(job);
  insist_on_capacities(job, found);
  const Constraints& constraints = problem.constraints;
  const Network& start = problem.network;
  // Backups know their demands by their places.
  const bool same_routes =
      !constraints.detour && (problem.kept_routes.empty() || serves_demands(problem.rule));
  Design design{.network = same_routes ? start
                                       : Network(start.name(), start.nodes(), start.links(),
                                                 merged(std::move(found.demands))),
                .protect = problem.rule,
                .cycles = std::move(found.cycles),
                .history = job.history.milestones(),
                .constraints = constraints,
                .kept_routes = problem.kept_routes,
                .before_few_cycles = found.before_few_cycles,
                .failures = std::move(found.failures),
                .unprotected_demands = problem.unprotected_demands,
                .certificate = std::move(found.proof.certificate)};
  keep_numbers(problem.kept_cycles, design.cycles);
  Units& kept_copies = design.kept_copies.emplace(0);
  for (const Cycle& cycle : problem.kept_cycles) kept_copies += cycle.copies;
  const Network& network = design.network;
  if (problem.rule != Protection::path)
    design.unprotected = unprotectable(network, problem.rule, constraints);
  design.summary = summary_of(cost_of_units(network, working_units(network)),
                              cost_of_units(network, spare_units(network, design.cycles)), found.bound,
                              constraints.detour.has_value(), found.stopped);
  return design;
}

Design solve(const Network& network, const Options& options) {
  const Deadline deadline(options.time_limit, options.interrupt);
  if (options.keep != nullptr) {
    if (const auto faults = verify(*options.keep); !faults.empty())
      fail("the kept design is not valid: {}", faults.front());
  }
  const Problem problem = problem_for(network, options);
  Design design =
      design_for(problem, rule_for(options.protect), options, deadline.leaving(seconds_to_finish(problem)));
  if (const auto faults = verify(design); !faults.empty()) {
    throw std::logic_error("the design failed its own verification: " + faults.front());
  }
  return design;
}

}  // namespace pcycle
