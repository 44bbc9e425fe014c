#include "pcycle/solve.hpp"

#include "base/fail.hpp"
#include "design/driver.hpp"
#include "design/shortening.hpp"
#include "model/design_adapter.hpp"
#include "pcycle/verify.hpp"
#include "problem/flexible.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

/// To end the search's last step, to shorten a design's paths, to verify it and to write it each go through
/// all routes and failures, as making the problem did. Together they take about this many times as long.
constexpr double finishing_over_survey = 5;

}  // namespace

Design design_of(const Problem& problem, Result result) {
  Design design{.network = std::move(result.network),
                .protect = problem.rule.protection.value(),
                .summary = result.summary,
                .history = std::move(result.history),
                .constraints = problem.constraints,
                .kept_routes = problem.kept_routes,
                .before_few_cycles = result.before_few_cycles,
                .failures = problem.listed,
                .certificate = std::move(result.certificate),
                .kept_copies = 0};
  write_into(design, result.restoration);
  design.summary.tied_routes = problem.tied_routes;
  for (const Structure& cycle : problem.kept_cycles)
    design.kept_copies = design.kept_copies.value() + cycle.copies;
  for (std::size_t i = 0; i < result.cost_shares.size(); ++i)
    design.failures[i].cost_share = result.cost_shares[i];
  return design;
}

void finish_switching(const Problem& problem, Result& result, const Options& options,
                      const Deadline& deadline) {
  shorten_restored_paths(problem, result, options, deadline);
  if (is_flexible(problem.constraints)) std::ranges::for_each(result.restoration.structures, part_bands);
}

Design solve_from(const Network& network, const Options& options, const std::vector<Cycle>& cycles) {
  const Deadline deadline(options.time_limit, options.interrupt);
  if (options.cost == Cost::equipment) {
    Options rest = options;
    const Network priced = with_prices_settled(network, rest);
    rest.time_limit = std::max(deadline.remaining(), 0.0);
    return solve_from(priced, rest, cycles);
  }
  if (options.keep != nullptr) {
    if (const auto faults = verify(*options.keep); !faults.empty())
      fail("the kept design is not valid: {}", faults.front());
  }
  const Problem problem = problem_for(network, options);
  const Deadline search = deadline.leaving(finishing_over_survey * deadline.elapsed());
  Starts starts;
  // Where arcs name their demands, a start must be a whole solution.
  if (!cycles.empty() && !problem.rule.serves_demands()) {
    starts.emplace_back();
    for (const Cycle& cycle : cycles) starts.front().push_back({cycle.nodes, cycle.links, cycle.copies});
  }
  Result result = optimise(problem, options, search, std::move(starts));
  finish_switching(problem, result, options, deadline);
  Design design = design_of(problem, std::move(result));
  ensure_sound("design", design_faults(design, Workers(options.threads)));
  return design;
}

Design solve(const Network& network, const Options& options) { return solve_from(network, options, {}); }

}  // namespace pcycle
