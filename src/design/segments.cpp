#include <map>

#include "design/job.hpp"
#include "network/loads.hpp"
#include "schemes/segment/scheme.hpp"

namespace pcycle {
namespace {

/// The design under `node` gets this share of the time limit as work, and more while doubling that has saved
/// the second share of its cost. Once past the third share of the time, it gets all.
constexpr double start_work = 0.1;
constexpr double levelled_off = 0.03;
constexpr double latest_start = 0.5;

/// What designs are ranked by: the channels beyond the capacities, and then the spare cost.
std::pair<Units, double> rank_of(const Network& network, const std::vector<Structure>& cycles) {
  const std::vector<Units> spare = spare_units(network, cycles);
  return {overflow_of(network, spare), cost_of_units(network, spare)};
}

/// A design under `node` is one under `segment` too. Its bound is not.
Outcome search_next_to_failures(Job& job, bool is_all) {
  Options options = job.options;
  if (options.on_log) options.on_log("first under the rule node");
  Progress latest;
  options.on_progress = [&](const Progress& now) { job.report({(latest = now).cost, 0}, 0); };
  Problem problem = job.problem;
  problem.rule = rule_for(Protection::node);
  if (!is_all) problem.constraints.few_cycles.reset();
  Job first{problem, options, job.deadline};
  std::map<double, double> costs;  // by work
  first.is_enough = [&](double work) {
    costs[work] = latest.cost;
    const auto halfway = costs.upper_bound(work / 2);
    const bool is_near =
        latest.gap <= levelled_off ||
        (halfway != costs.begin() && std::prev(halfway)->second <= latest.cost * (1 + levelled_off) &&
         latest.cost < costs.begin()->second);
    job.hurried = job.hurried || (!is_all && job.deadline.scaled(latest_start).passed());
    is_all = is_all || job.hurried;
    return !is_all && is_near && work > start_work * job.deadline.limit();
  };
  Outcome outcome = search_for(first);
  outcome.bound = 0;
  outcome.proof = {};
  if (outcome.stopped == Stop::gap) outcome.stopped = Stop::exhausted;
  outcome.cost_shares.clear();
  return outcome;
}

}  // namespace

Outcome search_segments(Job& job) {
  const Network& network = job.problem.network;
  const bool suits = SegmentScheme::suits(job.problem);
  Outcome start = job.starts.empty() ? search_next_to_failures(job, !suits)
                                     : Outcome{job.starts.front(), network.demands(), 0,
                                               job.deadline.passed() ? Stop::time_limit : Stop::exhausted};
  if (!suits) return start;
  if (job.deadline.passed()) {
    if (job.problem.constraints.few_cycles)
      start.before_few_cycles = {rank_of(network, start.structures).second, start.structures.size()};
    return start;
  }
  if (job.options.on_log) job.options.on_log("then under the rule segment");
  const auto start_rank = rank_of(network, start.structures);
  if (start_rank.first == 0) job.cost_at_hand = start_rank.second;
  job.starts = {start.structures};
  job.hurried = job.hurried || start.stopped == Stop::time_limit;
  Outcome outcome = search_at_once(job);
  auto found_rank = rank_of(network, outcome.structures);
  if (outcome.before_few_cycles) found_rank.second = outcome.before_few_cycles->spare_cost;
  if (start_rank >= found_rank) return outcome;
  outcome.structures = std::move(start.structures);
  if (job.problem.constraints.few_cycles)
    outcome.before_few_cycles = {start_rank.second, outcome.structures.size()};
  return outcome;
}

}  // namespace pcycle
