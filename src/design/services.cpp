// Ignoring that services are whole, or their latency limits, can only lower the optimum. So the search solves
// those simpler problems first. Each gives a bound, and its cycles are a start for the next. On a flexible
// grid, so does giving each service the width of its shortest arc on any arc.

#include <atomic>

#include "base/fail.hpp"
#include "design/job.hpp"
#include "design/scheme_solver.hpp"
#include "network/loads.hpp"
#include "packing/packing_search.hpp"
#include "problem/flexible.hpp"
#include "schemes/arcs/arc_pricer.hpp"
#include "schemes/arcs/band_dive.hpp"
#include "schemes/path/scheme.hpp"
#include "schemes/segment/scheme.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {
namespace {

/// What a step may take of the time limit: so much as work, and it must end by the second share.
struct Allowance {
  double work;
  double time;
};
constexpr Allowance without_latency{0.08, 0.25};
constexpr Allowance with_latency{0.3, 0.55};
constexpr Allowance in_bands{0.15, 0.8};
/// It is small beside what keeping services whole costs.
constexpr double gap_of_simpler_problem = 0.001;

/// On a flexible grid, bands are made for this share of a first design's arcs. The widest are seldom needed.
constexpr double share_of_widths = 0.95;

/// The packer takes some hundred bytes for each hop of each route, under each failure that cuts it.
constexpr double most_legs = 3e6;

class ServiceSearch {
 public:
  explicit ServiceSearch(Job& job) : job_(job), problem_(job.problem), finder_(problem_) {
    if (is_flexible(problem_.constraints))
      narrow_ = with_fixed_widths(problem_, finder_.narrowest_widths(), job.workers);
  }

  Outcome run() {
    if (!problem_.rule.is_end_to_end()) solve_without_latency();
    // The designs of the arc schemes could break these rules.
    const bool needs_packing = has_whole_ || !problem_.rule.mixes_segments() || finder_.has_shared_slack();
    if (suits_arcs_ && !needs_packing) return finish_with_latency();
    PackingSearch packing(problem_, finder_, outcome_.structures, job_.options.seed, job_.deadline);
    const Network& network = problem_.network;
    outcome_.bound =
        std::max(outcome_.bound, cost_of_units(network, spare_units(network, problem_.kept_cycles)));
    report(job_.cost_at_hand = packing.cost());
    if (suits_arcs_ && !job_.deadline.passed() && !is_near_enough(packing.cost())) solve_with_arcs();
    pack(packing);
    return std::move(outcome_);
  }

 private:
  [[nodiscard]] const Problem& on_fixed_grid() const { return narrow_ ? *narrow_ : problem_; }

  [[nodiscard]] bool has_few_cycles() const {
    const int most = is_local_ ? tuning::most_cycles_streamed : tuning::most_cycles_listed;
    return std::ranges::all_of(blocks_for(problem_), [&](const Block& block) {
      return can_list_cycles(block.graph, most, job_.deadline);
    });
  }

  void solve_with_arcs() {
    if (narrow_ && !problem_.rule.is_end_to_end() && has_few_cycles()) {
      log("then a bound in which each arc has its own width");
      std::vector<Structure> start = outcome_.structures;
      solve(problem_, with_latency, true, search_at_once);
      outcome_.structures = std::move(start);
    } else if (!has_whole_ || !is_local_ ||
               (std::ranges::any_of(problem_.network.demands(), must_be_quick) && has_few_cycles())) {
      log("then with an arc for each unit, as if services could be split");
      solve(on_fixed_grid(), with_latency, true, search_at_once);
    }
  }

  /// On a flexible grid, those that a first design gives them.
  [[nodiscard]] std::vector<Units> widths_of_services(const PackingSearch& packing) const {
    std::vector<Units> widths;
    if (!narrow_) {
      for (const Demand& demand : problem_.network.demands()) widths.push_back(width_of(demand));
      return widths;
    }
    for (const Structure& cycle : packing.structures()) {
      for (const Reroute& each : cycle.reroutes) widths.push_back(each.copies);
    }
    std::ranges::sort(widths);
    widths.resize(static_cast<std::size_t>(std::ceil(share_of_widths * size_of(widths))));
    return widths;
  }

  /// One for each block that has traffic. None if no service is whole, or the problem is too large.
  [[nodiscard]] std::vector<std::unique_ptr<ArcScheme>> banded_schemes(const PackingSearch& packing) const {
    std::vector<std::unique_ptr<ArcScheme>> schemes;
    if (!has_whole_ || !suits_arcs_ || job_.deadline.passed()) return schemes;
    const Bands bands = bands_for(widths_of_services(packing), outcome_.structures);
    for (Block& block : blocks_for(problem_.rule.is_end_to_end() ? on_fixed_grid() : problem_)) {
      if (problem_.rule.is_end_to_end()) {
        schemes.push_back(std::make_unique<PathScheme>(on_fixed_grid(), std::move(block), bands));
      } else {
        schemes.push_back(std::make_unique<SegmentScheme>(problem_, std::move(block), bands));
      }
      if (schemes.back()->formulation().need_count == 0) schemes.pop_back();
    }
    return schemes;
  }

  void pack(PackingSearch& packing) {
    log("then with each service on its own copies");
    const auto schemes = banded_schemes(packing);
    double needs = 0;
    for (const auto& scheme : schemes) needs += scheme->formulation().need_count;
    std::atomic<bool> hurried = job_.hurried;
    const auto starter = [&](std::uint64_t seed) {
      std::vector<Structure> cycles = schemes.empty() ? outcome_.structures : std::vector<Structure>();
      for (const auto& scheme : schemes) {
        const double work = in_bands.work * job_.deadline.limit() * scheme->formulation().need_count / needs;
        BandedCycles found =
            dive_in_bands(*scheme, outcome_.structures, work, job_.deadline.scaled(in_bands.time), seed);
        if (found.was_hurried) hurried = true;
        std::ranges::move(found.cycles, std::back_inserter(cycles));
      }
      return cycles;
    };
    const double earlier_work = work_;
    outcome_.stopped = packing.run(
        starter, job_.workers, job_.deadline, [&] { return hurried.load(); },
        [&](double work) {
          work_ = earlier_work + work;
          report(job_.cost_at_hand = packing.cost());
          return is_near_enough(packing.cost()) || job_.is_enough(work_);
        });
    if (outcome_.stopped == Stop::gap && !is_near_enough(packing.cost())) outcome_.stopped = Stop::exhausted;
    outcome_.structures = packing.structures();
    sort_by_copies(outcome_.structures);
  }

  [[nodiscard]] bool is_near_enough(double cost) const {
    return SearchState::gap_is_within(cost, outcome_.bound, job_.options.gap);
  }

  void log(std::string_view line) const {
    if (job_.options.on_log) job_.options.on_log(line);
  }

  void report(double cost) {
    if (std::isfinite(cost)) job_.report({cost, std::min(outcome_.bound, cost)}, work_);
  }

  /// Takes its cycles and, if it `is_relaxation`, its bound.
  void solve(const Problem& simpler, Allowance allowance, bool is_relaxation, Outcome (*search)(Job&)) {
    Options options = job_.options;
    options.gap = std::max(options.gap, gap_of_simpler_problem);
    options.on_progress = [&](const Progress& now) {
      if (is_relaxation) outcome_.bound = std::max(outcome_.bound, now.lower_bound);
      report(job_.cost_at_hand);
    };
    const double seconds = allowance.time * job_.deadline.limit() - job_.deadline.elapsed();
    Job part{simpler, options, job_.deadline.restarted(std::max(seconds, 0.0))};
    if (!outcome_.structures.empty()) part.starts = {outcome_.structures};
    const double earlier_work = work_;
    part.is_enough = [&](double work) {
      work_ = earlier_work + work;
      return work > allowance.work * job_.deadline.limit();
    };
    Outcome found = search(part);
    job_.hurried = job_.hurried || found.stopped == Stop::time_limit;
    outcome_.structures = std::move(found.structures);
    if (is_relaxation) take_bound(found);
  }

  void take_bound(Outcome& found) {
    if (found.bound >= outcome_.bound) outcome_.proof.tight_links = std::move(found.proof.tight_links);
    outcome_.bound = std::max(outcome_.bound, found.bound);
    if (found.proof.certificate) outcome_.proof.certificate = std::move(found.proof.certificate);
    if (!found.cost_shares.empty()) outcome_.cost_shares = std::move(found.cost_shares);
  }

  /// Under `segment` this gives only a start.
  void solve_without_latency() {
    log("first next to the failures, as if all units were alike");
    Problem simpler = on_fixed_grid();
    simpler.rule = rule_for(is_local_ ? problem_.rule.protection.value() : Protection::node);
    for (Structure& cycle : simpler.kept_cycles) cycle.reroutes.clear();
    solve(simpler, without_latency, is_local_, search_for);
  }

  Outcome finish_with_latency() {
    log("then with an arc for each unit");
    if (!outcome_.structures.empty()) job_.starts = {outcome_.structures};
    job_.bound_at_hand = outcome_.bound;
    Outcome found = search_at_once(job_);
    take_bound(found);
    outcome_.structures = std::move(found.structures);
    outcome_.stopped = found.stopped;
    return std::move(outcome_);
  }

  Job& job_;
  const Problem& problem_;
  LegFinder finder_;
  /// On a flexible grid: the problem with each service at its narrowest.
  std::optional<Problem> narrow_;
  bool is_local_ = problem_.rule.switches == Rule::Switches::beside_failure;
  bool has_whole_ =
      is_flexible(problem_.constraints) || std::ranges::any_of(problem_.network.demands(), must_stay_whole);
  bool suits_arcs_ = problem_.rule.is_end_to_end() || SegmentScheme::suits(problem_);
  Outcome outcome_{.demands = problem_.network.demands()};
  double work_ = 0;
};

}  // namespace

Outcome search_services(Job& job) {
  const double failures = job.problem.constraints.dual ? 2.0 + size_of(job.problem.network.links()) : 2;
  if (failures * route_hops(job.problem.network) > most_legs) {
    fail(
        "the failures cut routes more than {:.0f} times in all, which is too often to plan each whole "
        "service "
        "or latency limit; plan fewer demands, or fewer failures",
        most_legs);
  }
  return ServiceSearch(job).run();
}

}  // namespace pcycle
