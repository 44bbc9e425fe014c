#include "base/fail.hpp"
#include "base/invariant.hpp"
#include "base/text.hpp"
#include "design/driver.hpp"
#include "model/design_adapter.hpp"
#include "network/given_cycles.hpp"
#include "network/loads.hpp"
#include "problem/block.hpp"
#include "problem/cycle_rows.hpp"
#include "studies/cycle_use.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

void refuse_changes(const Options& options) {
  if (options.keep != nullptr || !options.keep_cycles.empty())
    fail("the cycles are evaluated as they are; to complete them, give them to design as --keep");
  if (options.constraints.detour)
    fail("cycles are evaluated on fixed routes, so a detour does not apply; give the demands their routes");
  if (options.constraints.few_cycles)
    fail("the cycles are evaluated as they are, so they cannot be made fewer");
}

void check_capacities(const Problem& problem) {
  const Network& network = problem.network;
  const std::vector<Units> working = working_units(network);
  const std::vector<Units> spare = spare_units(network, problem.kept_cycles);
  for (std::size_t i = 0; i < spare.size(); ++i) {
    if (const Link& link = network.links()[i]; link.capacity && working[i] + spare[i] > *link.capacity)
      fail("link {} would carry {} working and {} spare units, but its capacity is {}", quote(link.id),
           working[i], spare[i], *link.capacity);
  }
}

/// Where the packer falls short but no bound says that it must, the search for a design has more ways to try.
/// If that adds no copy, the cycles restore everything.
void try_as_a_design(const Problem& problem, Options options, const Deadline& deadline, CycleUse& use) {
  const auto is_short = [](const Evaluation::Tally& tally) { return tally.restored < tally.units; };
  const auto must_be_short = [](const Evaluation::Tally& tally) { return tally.most_restored < tally.units; };
  if (std::ranges::none_of(use.tallies, is_short) || std::ranges::any_of(use.tallies, must_be_short)) return;
  options.gap = 0;
  options.on_progress = nullptr;
  try {
    std::vector<Structure> cycles = optimise(problem, options, deadline).restoration.structures;
    if (spare_units(problem.network, cycles) != spare_units(problem.network, problem.kept_cycles)) return;
    use.cycles = std::move(cycles);
  } catch (const NoDesignError&) {
    return;  // the copies that it would add do not fit
  }
  for (Evaluation::Tally& tally : use.tallies) tally.restored = tally.units;
}

/// The bound and its certificate are those of the design that was optimised.
Design design_from(Problem problem, std::vector<Structure> cycles, const Evaluation& evaluation,
                   const Options& options, const Deadline& deadline) {
  problem.kept_cycles.clear();
  for (Structure& cycle : cycles) cycle.kept = 0;
  Result result{problem.network,
                {problem.rule, problem.constraints, problem.failures, std::move(cycles), problem.losses,
                 problem.unprotected_demands, problem.too_slow}};
  add_link_reroutes(result.network, result.restoration);
  const Summary& optimum = evaluation.optimised.summary;
  result.summary =
      summary_of(optimum.working_cost, evaluation.spare_cost, optimum.lower_bound, false, Stop::exhausted);
  result.certificate = evaluation.optimised.certificate;
  finish_switching(problem, result, options, deadline);
  Design design = design_of(problem, std::move(result));
  ensure_sound("design", design_faults(design, Workers(options.threads)));
  return design;
}

}  // namespace

Evaluation evaluate(const Network& network, const std::vector<Cycle>& cycles, const Options& options) {
  const Deadline deadline(options.time_limit, options.interrupt);
  refuse_changes(options);
  if (!options.constraints.candidates.empty())
    fail("the cycles are measured against all others, so candidates do not apply");
  Options given = options;
  given.keep_cycles = cycles;
  const Problem problem = problem_for(network, given);
  check_capacities(problem);
  const Workers workers(options.threads);
  // The exact figure is worth more than the time limit, and is soon found.
  CycleUse use =
      problem.rule.serves_demands()
          ? use_by_packing(problem, options.seed, workers, deadline.scaled(0.5))
          : use_by_patterns(problem, workers, deadline.restarted(std::numeric_limits<double>::infinity()));
  try_as_a_design(problem, given, deadline.restarted(deadline.remaining() / 2), use);
  Evaluation evaluation{cost_of_units(problem.network, spare_units(problem.network, problem.kept_cycles))};
  Evaluation::Tally& sum = evaluation.tally;
  for (std::size_t failure = 0; const Evaluation::Tally& tally : use.tallies) {
    ensure(tally.restored <= tally.most_restored && tally.most_restored <= tally.units,
           "no more is restored than can be");
    sum = {sum.units + tally.units, sum.restored + tally.restored, sum.most_restored + tally.most_restored};
    if (tally.restored < tally.units) evaluation.shortfalls.push_back({failure, tally});
    ++failure;
  }
  if (sum.units > 0)
    evaluation.restorability = static_cast<double>(sum.restored) / static_cast<double>(sum.units);
  Options rest = options;
  rest.time_limit = std::max(deadline.remaining(), 0.0);
  evaluation.optimised = solve(network, rest);
  if (evaluation.shortfalls.empty())
    evaluation.design = design_from(problem, std::move(use.cycles), evaluation, options, deadline);
  return evaluation;
}

std::vector<Cycle> list_cycles(const Network& network, const Constraints& limits, std::size_t most,
                               const std::atomic<bool>* interrupt) {
  std::vector<Link> links = network.links();
  for (Link& link : links) link.cost = 1;
  const Network costed(network.name(), network.nodes(), std::move(links), {});
  const Deadline deadline(std::numeric_limits<double>::infinity(), interrupt);
  std::vector<Cycle> cycles;
  for (const std::vector<LinkId>& block : blocks(network)) {
    const Graph graph = graph_of(costed, block, CycleLimits(network, limits));
    for_each_cycle(graph, deadline, [&](const SimpleCycle& simple) {
      if (cycles.size() == most)
        fail("the network has more than {}; give a limit on hops or km, or allow more",
             counted(most, "cycle"));
      Structure cycle = cycle_in_network(graph, canonical(simple));
      cycles.push_back({std::move(cycle.nodes), std::move(cycle.links), 1});
      return true;
    });
  }
  if (deadline.interrupted()) fail("the listing was interrupted");
  std::ranges::stable_sort(cycles, {}, [](const Cycle& cycle) { return cycle.links.size(); });
  return cycles;
}

}  // namespace pcycle
