#include "colgen/staged_search.hpp"
#include "design/cycle_solver.hpp"
#include "design/job.hpp"
#include "network/loads.hpp"
#include "schemes/path/scheme.hpp"
#include "schemes/segment/scheme.hpp"

namespace pcycle {
namespace {

/// Of the time limit: the design under `node` gets this much work, and must end by the second share.
constexpr double start_work = 0.1;
constexpr double start_deadline = 0.3;

/// What designs are ranked by: the channels beyond the capacities, and then the spare cost.
std::pair<Units, double> rank_of(const Network& network, const std::vector<Cycle>& cycles) {
  const std::vector<Units> spare = spare_units(network, cycles);
  return {overflow_of(network, spare), cost_of_units(network, spare)};
}

/// A design under `node` is one under `segment` too. Its bound is not.
Outcome search_next_to_failures(Job& job, bool is_all) {
  Options options = job.options;
  if (options.on_log) options.on_log("first under the rule node");
  options.on_progress = [&](const Progress& now) { job.report({now.cost, 0}, 0); };
  Job first{job.problem, job.rule, options, job.deadline.scaled(is_all ? 1 : start_deadline)};
  if (!is_all) first.work_limit = start_work * job.deadline.limit();
  Outcome outcome = job.problem.failures.empty() ? search_at_once(first) : search_in_rounds(first);
  outcome.bound = 0;
  outcome.proof = {};
  if (outcome.stopped == Stop::gap) outcome.stopped = Stop::exhausted;
  for (MultipleFailure& failure : outcome.failures) failure.cost_share = 0;
  return outcome;
}

std::unique_ptr<ArcScheme> scheme_for(const Problem& problem, Block block) {
  if (problem.rule == Protection::path) return std::make_unique<PathScheme>(problem, std::move(block));
  return std::make_unique<SegmentScheme>(problem, std::move(block));
}

}  // namespace

Outcome search_with_backups(Job& job) {
  const Problem& problem = job.problem;
  const Network& network = problem.network;
  std::optional<Outcome> start;
  std::pair start_rank{std::numeric_limits<Units>::max(), 0.0};
  if (problem.rule == Protection::segment) {
    const bool suits = SegmentScheme::suits(problem);
    start = search_next_to_failures(job, !suits);
    if (!suits || job.deadline.interrupted()) return std::move(*start);
    start_rank = rank_of(network, start->cycles);
    if (job.options.on_log) job.options.on_log("then under the rule segment");
  }

  Solver solver(job.options, job.workers, job.deadline, [&] {
    Progress now = solver.progress();
    if (start_rank.first == 0) now.cost = std::min(now.cost, start_rank.second);
    job.report(now, solver.work());
  });
  std::vector<std::pair<ArcScheme*, SearchState*>> parts;
  for (Block& block : blocks_for(problem)) {
    auto owned = scheme_for(problem, std::move(block));
    ArcScheme* const scheme = owned.get();
    parts.emplace_back(scheme, &solver.add_part(std::move(owned), staged_search));
  }
  for (const auto& [scheme, state] : parts) {
    if (start && !job.deadline.passed()) state->offer(scheme->copies_of(start->cycles));
  }
  const bool hurried = start && start->stopped == Stop::time_limit;
  Outcome outcome{.demands = network.demands(),
                  .stopped = solver.run(job.deadline, hurried),
                  .failures = problem.failures};
  outcome.bound = solver.progress().lower_bound;
  Certifier certifier(network);
  for (const auto& [scheme, state] : parts) {
    for (Cycle& cycle : scheme->cycles_of(state->solution())) outcome.cycles.push_back(std::move(cycle));
    certifier.add(scheme->block(), *state, [&arcs = *scheme](int need) {
      std::vector<Certificate::Price> rows;
      const auto& [failure, demands] = arcs.recipients(need);
      for (const auto& [demand, units] : demands)
        rows.push_back({.failure = failure.value(), .demand = demand});
      return rows;
    });
  }
  outcome.proof = certifier.proof(problem.rule == Protection::segment && problem.failures.empty());
  sort_by_copies(outcome.cycles);
  if (start && start_rank < rank_of(network, outcome.cycles)) outcome.cycles = std::move(start->cycles);
  return outcome;
}

}  // namespace pcycle
