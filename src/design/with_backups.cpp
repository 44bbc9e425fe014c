#include <map>

#include "colgen/staged_search.hpp"
#include "design/cycle_solver.hpp"
#include "design/job.hpp"
#include "model/features.hpp"
#include "network/loads.hpp"
#include "schemes/arcs/translation.hpp"
#include "schemes/path/scheme.hpp"
#include "schemes/segment/scheme.hpp"

namespace pcycle {
namespace {

/// The design under `node` gets this share of the time limit as work, and more while doubling that has saved
/// the second share of its cost. Once past the third share of the time, it gets all.
constexpr double start_work = 0.1;
constexpr double levelled_off = 0.03;
constexpr double latest_start = 0.5;

/// What designs are ranked by: the channels beyond the capacities, and then the spare cost.
std::pair<Units, double> rank_of(const Network& network, const std::vector<Cycle>& cycles) {
  const std::vector<Units> spare = spare_units(network, cycles);
  return {overflow_of(network, spare), cost_of_units(network, spare)};
}

/// A design under `node` is one under `segment` too. Its bound is not.
Outcome search_next_to_failures(Job& job, bool is_all) {
  Options options = job.options;
  if (options.on_log) options.on_log("first under the rule node");
  Progress latest;
  options.on_progress = [&](const Progress& now) { job.report({(latest = now).cost, 0}, 0); };
  Job first{job.problem, options, job.deadline};
  std::map<double, double> costs;  // by work
  first.is_enough = [&](double work) {
    costs[work] = latest.cost;
    const auto halfway = costs.upper_bound(work / 2);
    const bool is_near =
        latest.gap <= levelled_off ||
        (halfway != costs.begin() && std::prev(halfway)->second <= latest.cost * (1 + levelled_off) &&
         latest.cost < costs.begin()->second);
    is_all = is_all || job.deadline.scaled(latest_start).passed();
    return !is_all && is_near && work > start_work * job.deadline.limit();
  };
  Outcome outcome = job.problem.listed.empty() ? search_at_once(first) : search_in_rounds(first);
  outcome.bound = 0;
  outcome.proof = {};
  if (outcome.stopped == Stop::gap) outcome.stopped = Stop::exhausted;
  outcome.cost_shares.clear();
  return outcome;
}

std::unique_ptr<ArcScheme> scheme_for(const Problem& problem, Block block) {
  if (problem.rule.is_end_to_end()) return std::make_unique<PathScheme>(problem, std::move(block));
  return std::make_unique<SegmentScheme>(problem, std::move(block));
}

}  // namespace

Outcome search_with_backups(Job& job) {
  const Problem& problem = job.problem;
  const Network& network = problem.network;
  std::optional<Outcome> start;
  std::pair start_rank{std::numeric_limits<Units>::max(), 0.0};
  if (!problem.rule.is_end_to_end()) {
    const bool suits = SegmentScheme::suits(problem);
    start = problem.start ? Outcome{*problem.start, network.demands(), 0,
                                    job.deadline.passed() ? Stop::time_limit : Stop::exhausted}
                          : search_next_to_failures(job, !suits);
    if (!suits || job.deadline.passed()) return std::move(*start);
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
    if (start && !job.deadline.passed()) state->offer(fractional_of(*scheme, start->cycles));
    if (!problem.kept_cycles.empty()) state->offer(fractional_of(*scheme, problem.kept_cycles));
  }
  const bool hurried = start && start->stopped == Stop::time_limit;
  Outcome outcome{.demands = network.demands(), .stopped = solver.run(job.deadline, hurried, job.is_enough)};
  outcome.bound = solver.progress().lower_bound;
  Certifier certifier(problem.failures);
  for (const auto& [scheme, state] : parts) {
    for (Cycle& cycle : cycles_of(*scheme, state->solution())) outcome.cycles.push_back(std::move(cycle));
    certifier.add(scheme->block(), *state, [&arcs = *scheme](int need) {
      std::vector<Certificate::Price> rows;
      const auto& [failure, demands] = arcs.recipients(need);
      for (const auto& [demand, units] : demands)
        rows.push_back({.failure = failure.value(), .demand = demand});
      return rows;
    });
  }
  outcome.proof = certifier.proof(why_no_certificate(job.options).empty());
  sort_by_copies(outcome.cycles);
  if (start && start_rank < rank_of(network, outcome.cycles)) outcome.cycles = std::move(start->cycles);
  return outcome;
}

}  // namespace pcycle
