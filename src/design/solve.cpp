#include "pcycle/solve.hpp"

#include <stdexcept>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "design/design_for.hpp"
#include "design/job.hpp"
#include "design/numbering.hpp"
#include "network/demands.hpp"
#include "network/loads.hpp"
#include "pcycle/verify.hpp"

namespace pcycle {
namespace {

/// With millions of hops in the routes, or thousands of failures, it takes seconds to end the search's last
/// step, to verify a design and to write it.
double seconds_to_finish(const Problem& problem) {
  constexpr double seconds_a_failure = 2e-4;
  const double seconds_a_hop = problem.rule.is_end_to_end() ? 1e-5 : problem.constraints.detour ? 8e-7 : 4e-7;
  return seconds_a_failure * size_of(problem.listed) + seconds_a_hop * route_hops(problem.network);
}

/// Lists the losses in the forms of a design.
void admit(const Failures& failures, const std::vector<Loss>& losses, Design& design) {
  for (const auto& [id, ends, units, reason] : losses) {
    const Failure& failure = failures[id];
    if (failure.listed) {
      design.failures[*failure.listed].losses.push_back({units, reason});
    } else if (failure.node) {
      design.unprotected.push_back({Segment{*failure.node, ends.first, ends.second}, units, reason});
    } else {
      design.unprotected.push_back({failure.links.front(), units, reason});
    }
  }
}

}  // namespace

Outcome search_for(Job& job) {
  if (job.problem.rule.serves_demands()) return search_with_backups(job);
  return job.problem.listed.empty() ? search_at_once(job) : search_in_rounds(job);
}

Summary summary_of(double working, double spare, double bound, bool joint, Stop stopped) {
  constexpr double order_of_adding = 1e-13;
  const double cost = spare + (joint ? working : 0);
  bound = bound >= cost * (1 - order_of_adding) ? cost : std::max(0.0, bound);
  return {working, spare, working > 0 ? spare / working : 0, bound, cost > 0 ? (cost - bound) / cost : 0,
          stopped};
}

Design design_for(const Problem& problem, const Options& options, const Deadline& deadline) {
  Job job{problem, options, deadline};
  Outcome found = search_for(job);
  insist_on_capacities(job, found);
  const Constraints& constraints = problem.constraints;
  const Network& start = problem.network;
  // Backups know their demands by their places.
  const bool same_routes =
      !constraints.detour && (problem.kept_routes.empty() || problem.rule.serves_demands());
  Design design{.network = same_routes ? start : with_demands(start, merged(std::move(found.demands))),
                .protect = problem.rule.protection.value_or(Protection::link),
                .cycles = std::move(found.cycles),
                .history = job.history.milestones(),
                .constraints = constraints,
                .kept_routes = problem.kept_routes,
                .before_few_cycles = found.before_few_cycles,
                .failures = problem.listed,
                .unprotected_demands = problem.unprotected_demands,
                .certificate = std::move(found.proof.certificate)};
  keep_numbers(problem.kept_cycles, design.cycles);
  Units& kept_copies = design.kept_copies.emplace(0);
  for (const Cycle& cycle : problem.kept_cycles) kept_copies += cycle.copies;
  const Network& network = design.network;
  for (std::size_t i = 0; i < found.cost_shares.size(); ++i)
    design.failures[i].cost_share = found.cost_shares[i];
  if (constraints.detour) {
    Problem rerouted{network, problem.rule, constraints, problem.listed, problem.failures};
    survey_damage(rerouted, job.workers);
    admit(problem.failures, rerouted.losses, design);
  } else {
    admit(problem.failures, problem.losses, design);
  }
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
  Design design = design_for(problem, options, deadline.leaving(seconds_to_finish(problem)));
  if (const auto faults = verify(design); !faults.empty()) {
    throw std::logic_error("the design failed its own verification: " + faults.front());
  }
  return design;
}

}  // namespace pcycle
