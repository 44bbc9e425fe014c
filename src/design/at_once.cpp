#include "design/job.hpp"
#include "design/scheme_solver.hpp"
#include "network/loads.hpp"

namespace pcycle {
namespace {

/// Of the time limit: the search on fixed routes gets this much work, and must end by the second share.
constexpr double fixed_routes_work = 0.2;
constexpr double fixed_routes_deadline = 0.5;

/// So that choosing routes never does worse than leaving them. Returns whether the clock cut it short.
bool start_on_fixed_routes(Job& job, SchemeSolver& solver, double& work) {
  const auto& log = job.options.on_log;
  if (log) log("first on fixed routes, by spare cost alone");
  Problem fixed = job.problem;
  fixed.constraints.detour.reset();
  const double working = cost_of_units(fixed.network, working_units(fixed.network));
  SchemeSolver first(fixed, job.options, job.workers, job.deadline, [&] {
    work = first.work();
    Progress now = solver.progress();
    if (!first.overflows()) now.cost = first.progress().cost + working;
    if (now.cost >= now.lower_bound) job.report(now, work + solver.work());
  });
  const Stop stopped = first.run(job.deadline.scaled(fixed_routes_deadline), false, [&](double done) {
    return done > fixed_routes_work * job.deadline.limit();
  });
  if (log) log("then with free routes, by working plus spare cost");
  solver.start_from(first.structures());
  return stopped == Stop::time_limit;
}

}  // namespace

Outcome search_at_once(Job& job) {
  const Problem& problem = job.problem;
  double earlier_work = 0;
  SchemeSolver solver(problem, job.options, job.workers, job.deadline,
                      [&] { job.report(solver.progress(), earlier_work + solver.work()); });
  for (const auto& start : job.starts) solver.start_from(start);
  // Planning each demand's arcs afresh would take long, so the kept ones are a start too.
  if (problem.rule.serves_demands() && !problem.kept_cycles.empty()) solver.start_from(problem.kept_cycles);
  const bool hurried =
      job.hurried || (problem.constraints.detour && start_on_fixed_routes(job, solver, earlier_work));
  const auto meets_earlier_bound = [&] {
    return !hurried && job.bound_at_hand > 0 && !solver.overflows() &&
           SearchState::gap_is_within(solver.progress().cost, job.bound_at_hand, job.options.gap);
  };
  Outcome outcome{.stopped = solver.run(job.search_deadline(), hurried, [&](double work) {
    return meets_earlier_bound() || job.is_enough(work);
  })};
  if (outcome.stopped == Stop::exhausted && meets_earlier_bound()) outcome.stopped = Stop::gap;
  if (problem.constraints.few_cycles && !solver.overflows()) {
    const auto cycles = solver.structures();
    outcome.before_few_cycles = {cost_of_units(problem.network, spare_units(problem.network, cycles)),
                                 cycles.size()};
    solver.use_few_columns(*problem.constraints.few_cycles, job.deadline);
    if (job.deadline.passed())
      outcome.stopped = job.deadline.interrupted() ? Stop::interrupted : Stop::time_limit;
  }
  outcome.structures = solver.structures();
  outcome.demands = solver.demands();
  outcome.bound = solver.progress().lower_bound;
  outcome.proof = solver.proof();
  outcome.given_up = solver.given_up();
  return outcome;
}

}  // namespace pcycle
