#include "design/driver.hpp"

#include "base/invariant.hpp"
#include "design/job.hpp"
#include "design/numbering.hpp"
#include "model/design_adapter.hpp"
#include "network/demands.hpp"
#include "network/loads.hpp"

namespace pcycle {

Outcome search_for(Job& job) {
  const Rule& rule = job.problem.rule;
  if (rule.shape == Rule::Shape::dedicated_paths) return search_disjoint_pairs(job);
  if (rule.tells_units_apart && rule.shape == Rule::Shape::cycles) return search_services(job);
  if (rule.shape == Rule::Shape::cycles && rule.switches == Rule::Switches::along_route)
    return search_segments(job);
  const bool holds_all =
      job.problem.listed.empty() || rule.serves_demands() || job.problem.constraints.detour;
  return holds_all ? search_at_once(job) : search_in_rounds(job);
}

Summary summary_of(double working, double spare, double bound, bool joint, Stop stopped) {
  constexpr double order_of_adding = 1e-13;
  const double cost = spare + (joint ? working : 0);
  constexpr double solver_tolerance = 1e-6;
  ensure(bound <= cost * (1 + solver_tolerance), "no lower bound is above the cost of a valid design");
  bound = bound >= cost * (1 - order_of_adding) ? cost : std::max(0.0, bound);
  return {working, spare, working > 0 ? spare / working : 0, bound, cost > 0 ? (cost - bound) / cost : 0,
          stopped};
}

Result optimise(const Problem& problem, const Options& options, const Deadline& deadline, Starts starts) {
  Job job{problem, options, deadline, std::move(starts)};
  Outcome found = search_for(job);
  insist_on_capacities(job, found);
  keep_numbers(problem.kept_cycles, found.structures);

  // A reroute that names its demand does so by its place, so those demands stay apart.
  const bool has_shares = problem.constraints.detour || !problem.kept_routes.empty();
  if (has_shares && !problem.rule.serves_demands()) found.demands = merged(std::move(found.demands));
  Result result{
      with_demands(problem.network, std::move(found.demands)),
      {problem.rule, problem.constraints, problem.failures, std::move(found.structures), problem.losses,
       found.given_up.empty() ? problem.unprotected_demands : found.given_up, problem.too_slow}};
  const Network& network = result.network;
  Restoration& restoration = result.restoration;
  add_link_reroutes(network, restoration);
  if (problem.constraints.detour) {
    Problem rerouted{network, problem.rule, problem.constraints, problem.listed, problem.failures};
    survey_damage(rerouted, job.workers);
    restoration.losses = std::move(rerouted.losses);
  }
  const bool chooses_routes =
      problem.constraints.detour || problem.rule.shape == Rule::Shape::dedicated_paths;
  result.summary = summary_of(cost_of_units(network, working_units(network)),
                              cost_of_units(network, spare_units(network, restoration.structures)),
                              found.bound, chooses_routes, found.stopped);
  result.history = job.history.milestones();
  result.before_few_cycles = found.before_few_cycles;
  result.cost_shares = std::move(found.cost_shares);
  result.certificate = std::move(found.proof.certificate);
  return result;
}

}  // namespace pcycle
