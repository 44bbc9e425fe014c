#include "pcycle/solve.hpp"

#include <map>
#include <stdexcept>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "design/cycle_solver.hpp"
#include "design/design_for.hpp"
#include "design/history.hpp"
#include "network/loads.hpp"
#include "pcycle/verify.hpp"
#include "problem/needs.hpp"

namespace pcycle {
namespace {

/// Of the time limit: the search on fixed routes gets this much work, and must end by the second share.
constexpr double fixed_routes_work = 0.2;
constexpr double fixed_routes_deadline = 0.5;
/// Of the time limit, by which the search must end if cycles are then to be made fewer.
constexpr double deadline_before_trade = 0.7;

/// What is left of a deadline for the search. With millions of hops in the routes, it takes seconds to verify
/// a design and to write it.
Deadline for_search(const Deadline& deadline, const Network& network) {
  constexpr double seconds_a_hop = 4e-7;
  constexpr double most_share = 0.25;
  double seconds = 0;
  for (const Demand& demand : network.demands()) seconds += seconds_a_hop * size_of(demand.route_links);
  return deadline.scaled(seconds < most_share * deadline.limit() ? 1 - seconds / deadline.limit()
                                                                 : 1 - most_share);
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

void check_capacities(const Design& design, Stop stopped, Method method) {
  const Network& network = design.network;
  const auto working = working_units(network);
  const auto spare = spare_units(network, design.cycles);
  std::string lacking;
  for (std::size_t i = 0; i < working.size(); ++i) {
    const Link& link = network.links()[i];
    if (!link.capacity || working[i] + spare[i] <= *link.capacity) continue;
    lacking +=
        fmt::format("\n  link {} from {} to {}: {} more (capacity {}; working {}, spare {})", quote(link.id),
                    quote(network.node(link.source).id), quote(network.node(link.target).id),
                    working[i] + spare[i] - *link.capacity, *link.capacity, working[i], spare[i]);
  }
  if (lacking.empty()) return;
  const bool cut_short = stopped == Stop::time_limit || stopped == Stop::interrupted;
  throw NoDesignError(fmt::format(
      "no design that fits the links' capacities was found{}. These further channels would be enough:{}",
      cut_short                  ? " in time"
      : method == Method::cg_mip ? " by cg-mip, which tries less than the default method"
                                 : "",
      lacking));
}

/// The stages of one design, and the record of their progress.
class Job {
 public:
  Job(const Problem& problem, Rule rule, const Options& options, const Deadline& deadline)
      : problem_(problem),
        rule_(rule),
        options_(options),
        deadline_(deadline),
        workers_(options.threads),
        solver_(problem, rule, options, workers_, deadline, [this] { report(solver_.progress()); }) {}

  Design run() {
    const Constraints& constraints = problem_.constraints;
    const bool hurried = constraints.detour && start_on_fixed_routes();
    Stop stopped = solver_.run(deadline_.scaled(constraints.few_cycles ? deadline_before_trade : 1), hurried);
    Design design{.protect = problem_.rule, .constraints = constraints, .kept_routes = problem_.kept_routes};
    if (constraints.few_cycles && !solver_.overflows()) {
      const auto cycles = solver_.cycles();
      design.before_few_cycles = {cost_of_units(problem_.network, spare_units(problem_.network, cycles)),
                                  cycles.size()};
      solver_.use_few_columns(*constraints.few_cycles, deadline_);
      if (deadline_.passed()) stopped = deadline_.interrupted() ? Stop::interrupted : Stop::time_limit;
    }
    const Network& start = problem_.network;
    const bool same_routes = !constraints.detour && problem_.kept_routes.empty();
    design.network =
        same_routes ? start : Network(start.name(), start.nodes(), start.links(), merged(solver_.demands()));
    design.cycles = solver_.cycles();
    check_capacities(design, stopped, options_.method);
    design.unprotected = unprotectable(design.network, problem_.rule, constraints);
    design.history = history_.milestones();
    const Network& network = design.network;
    design.summary = summary_of(cost_of_units(network, working_units(network)),
                                cost_of_units(network, spare_units(network, design.cycles)),
                                solver_.progress().lower_bound, constraints.detour.has_value(), stopped);
    return design;
  }

 private:
  /// So that choosing routes never does worse than leaving them. Returns whether the clock cut it short.
  bool start_on_fixed_routes() {
    if (options_.on_log) options_.on_log("first on fixed routes, by spare cost alone");
    Problem fixed = problem_;
    fixed.constraints.detour.reset();
    const double working = cost_of_units(fixed.network, working_units(fixed.network));
    CycleSolver first(fixed, rule_, options_, workers_, deadline_, [&] {
      earlier_work_ = first.work();
      Progress now = solver_.progress();
      if (!first.overflows()) now.cost = first.progress().cost + working;
      if (now.cost >= now.lower_bound) report(now);
    });
    const Stop stopped =
        first.run(deadline_.scaled(fixed_routes_deadline), false, fixed_routes_work * deadline_.limit());
    if (options_.on_log) options_.on_log("then with free routes, by working plus spare cost");
    solver_.start_from(first.cycles());
    return stopped == Stop::time_limit;
  }

  void report(Progress now) {
    now.gap = now.cost > 0 ? (now.cost - now.lower_bound) / now.cost : 0;
    now.seconds = deadline_.elapsed();
    history_.note({earlier_work_ + solver_.work(), now.cost, now.lower_bound});
    if (options_.on_progress) options_.on_progress(now);
  }

  const Problem& problem_;
  Rule rule_;
  const Options& options_;
  const Deadline& deadline_;
  Workers workers_;
  History history_;
  double earlier_work_ = 0;
  CycleSolver solver_;
};

}  // namespace

Summary summary_of(double working, double spare, double bound, bool joint, Stop stopped) {
  constexpr double order_of_adding = 1e-13;
  const double cost = spare + (joint ? working : 0);
  bound = bound >= cost * (1 - order_of_adding) ? cost : std::max(0.0, bound);
  return {working, spare, working > 0 ? spare / working : 0, bound, cost > 0 ? (cost - bound) / cost : 0,
          stopped};
}

Design design_for(const Problem& problem, Rule rule, const Options& options, const Deadline& deadline) {
  return Job(problem, rule, options, for_search(deadline, problem.network)).run();
}

Design solve(const Network& network, const Options& options) {
  const Deadline deadline(options.time_limit, options.interrupt);
  if (options.keep != nullptr) {
    if (const auto faults = verify(*options.keep); !faults.empty())
      fail("the kept design is not valid: {}", faults.front());
  }
  Design design = design_for(problem_for(network, options), rule_for(options.protect), options, deadline);
  if (const auto faults = verify(design); !faults.empty()) {
    throw std::logic_error("the design failed its own verification: " + faults.front());
  }
  return design;
}

}  // namespace pcycle
