#include "pcycle/compare.hpp"

#include <fmt/ranges.h>

#include <array>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "compare/switches.hpp"
#include "design/driver.hpp"
#include "model/design_adapter.hpp"
#include "report/wording.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

struct Contender {
  std::string_view name;
  /// Of the time limit. A scheme with none is exact, and takes the time that it needs.
  double shares;
  /// How long a first solution and its replay take, however little time there is. It is a multiple of the
  /// time measured for routing the traffic and surveying its failures.
  double overhead;
  /// Those whose solutions are its own too, if they protect the same traffic.
  std::array<std::string_view, 2> contains{};
  /// Those whose solutions its search starts from.
  std::array<std::string_view, 2> starts{};
  /// Whether even a first solution takes long with many demands.
  bool is_slow_to_start = false;
};

/// Each leaves what it does not use of its share to the rest. So the quickest go first, but after those that
/// they start from.
constexpr std::array<Contender, all_rules.size()> contenders{
    {{"1+1", 0, 0},
     {"ring", 1, 1},
     {"shared-link", 1, 1, {"link"}},
     {"link", 1, 2, {"ring", "node"}},
     {"node-single", 4, 2},
     {"node", 3, 2, {"node-single"}},
     {"shared-path", 3, 10},
     {"shared-segment", 0.5, 10, {"shared-path"}, {"shared-path"}, true},
     {"node-encircling", 0.4, 2, {}, {}, true},
     {"non-simple", 0.4, 2, {"node", "node-encircling"}, {"node-encircling", "node"}, true},
     {"path", 0.8, 50, {}, {}, true},
     {"segment", 0.8, 50, {"node", "path"}, {"node"}, true}}};

static_assert(!contenders.back().name.empty(), "every rule takes part in a comparison");

/// With more demands, a scheme that is slow to start is begun only if it has time for a first solution.
constexpr std::size_t demands_for_any_time = 1000;

double sum_of(std::span<const Contender> entrants, double Contender::*figure) {
  double sum = 0;
  for (const Contender& each : entrants) sum += each.*figure;
  return sum;
}

/// Takes out those that are slow to start, the last first, until their overhead is low enough. Returns their
/// names.
std::vector<std::string> leave_out_slowest(std::vector<Contender>& entrants, std::size_t demands,
                                           double most_overhead) {
  std::vector<std::string> names;
  while (demands > demands_for_any_time && !entrants.empty() && entrants.back().is_slow_to_start &&
         (demands > most_demands_for_path || sum_of(entrants, &Contender::overhead) > most_overhead)) {
    names.emplace(names.begin(), entrants.back().name);
    entrants.pop_back();
  }
  return names;
}

std::set<std::string_view> chosen_among(const std::vector<std::string>& names) {
  std::set<std::string_view> chosen;
  for (const Rule& rule : all_rules) {
    if (names.empty()) chosen.insert(rule.name);
  }
  for (const std::string& name : names)
    chosen.insert(at_place([] { return "schemes"; }, [&] { return rule_named(name); }).name);
  return chosen;
}

/// Takes the other's solution if it is cheaper, and keeps its own bound and promise.
void inherit(const SchemeResult& other, SchemeResult& result) {
  if (!other.like_for_like || other.summary.spare_cost >= result.summary.spare_cost) return;
  SchemeResult own = std::exchange(result, other);
  result.survives_nodes = own.survives_nodes;
  result.unprotected = std::move(own.unprotected);
  result.summary = summary_of(own.summary.working_cost, other.summary.spare_cost, own.summary.lower_bound,
                              false, own.summary.stopped);
}

using Results = std::map<std::string_view, std::optional<SchemeResult>>;

/// Leaves `result` no dearer than any scheme that the one named contains, directly or through others.
void inherit_through(std::string_view name, Results& results, SchemeResult& result) {
  for (const Contender& each : contenders) {
    if (each.name != name) continue;
    for (const std::string_view other : each.contains) {
      if (const auto& solved = results[other]) inherit(*solved, result);
      inherit_through(other, results, result);
    }
  }
}

Options options_for(std::string_view scheme, const Options& given, const Deadline& clock) {
  if (given.on_log) given.on_log(fmt::format("scheme {}", scheme));
  Options options = given;
  options.cost = Cost::file;
  if (rule_named(scheme).serves_demands()) options.method = Method::cg;
  if (!given.on_progress) return options;
  options.on_progress = [scheme, &given, &clock](Progress now) {
    now.scheme = scheme;
    now.seconds = clock.elapsed();
    given.on_progress(now);
  };
  return options;
}

void list_unprotected(const Network& network, const Restoration& restoration, SchemeResult& row) {
  for (const Loss& loss : restoration.losses)
    row.unprotected.push_back(describe(network, unprotected_of(restoration.failures, loss)));
  const BlockMap blocks(network);
  for (const UnprotectedDemand& item : restoration.given_up) {
    const Demand& demand = network.demands()[item.demand];
    // The row then protects less than p-cycles would, unless all the demand's links are bridges.
    row.like_for_like = row.like_for_like && std::ranges::all_of(demand.route_links, [&](LinkId link) {
                          return blocks.is_bridge(link);
                        });
    const std::string bottleneck = bottleneck_of(network, blocks, demand);
    row.unprotected.push_back(describe(
        network, demand, bottleneck.empty() ? "every other path meets its working route" : bottleneck));
  }
}

/// Replays the failures first.
SchemeResult row_for(Result result, const Workers& workers) {
  ensure_sound("scheme", replay(result.network, result.restoration, workers));
  SchemeResult row{.survives_nodes = result.restoration.rule.fails_nodes(), .summary = result.summary};
  list_unprotected(result.network, result.restoration, row);
  count_switches(Switching(result.network, std::move(result.restoration)), workers, row);
  return row;
}

/// Without what only p-cycles could follow: capacities, and all that a service asks for.
Network plain_network(const Network& network) {
  std::vector<Link> links = network.links();
  for (Link& link : links) link.capacity.reset();
  std::vector<Demand> demands = network.demands();
  for (Demand& demand : demands)
    demand.service = {demand.service.id, demand.service.gbps, demand.service.service_class};
  return {network.name(), network.nodes(), std::move(links), std::move(demands)};
}

}  // namespace

Comparison compare(const Network& network, const Options& options) {
  return compare_schemes(network, {}, options);
}

Comparison compare_schemes(const Network& given, const std::vector<std::string>& schemes,
                           const Options& options) {
  const Deadline deadline(options.time_limit, options.interrupt);
  const auto& [max_hops, max_km, detour, few_cycles, srlg, dual, grid, equipment] = options.constraints;
  if (max_hops || max_km || detour || few_cycles || !srlg.empty() || dual || options.keep != nullptr ||
      options.services.whole || options.services.max_latency_ms || !options.services.unprotected.empty()) {
    fail(
        "only p-cycles could follow constraints or a kept design, so the schemes cannot be compared with "
        "them");
  }
  const std::set<std::string_view> chosen = chosen_among(schemes);
  if (options.method != Method::cg && !chosen.contains("link") && !chosen.contains("node") &&
      !chosen.contains("node-single") && !chosen.contains("ring"))
    fail("only link, node, node-single and ring have another method than cg");
  Options routing = options;
  routing.protect = Protection::node;
  Comparison comparison{problem_for(plain_network(given), routing).network};
  const Network& network = comparison.network;
  const double survey_seconds = deadline.elapsed();

  std::vector<Contender> entrants;
  std::ranges::copy_if(contenders, std::back_inserter(entrants),
                       [&](const Contender& each) { return chosen.contains(each.name); });
  comparison.left_out =
      leave_out_slowest(entrants, network.demands().size(), deadline.remaining() / 2 / survey_seconds);
  Results results;
  std::map<std::string_view, std::vector<Structure>> starts;
  for (std::span<const Contender> rest = entrants; !rest.empty() && !deadline.interrupted();
       rest = rest.subspan(1)) {
    const Contender& next = rest.front();
    const double left = deadline.leaving(survey_seconds * sum_of(rest, &Contender::overhead)).remaining();
    const Deadline turn = deadline.restarted(
        next.shares > 0 ? std::max(left, 0.0) * next.shares / sum_of(rest, &Contender::shares) : 0);
    const Options own = options_for(next.name, options, deadline);
    Starts known;
    for (const std::string_view other : next.starts) {
      if (starts.contains(other)) known.push_back(starts[other]);
    }
    Result result = optimise(problem_for(network, rule_named(next.name), own), own, turn, std::move(known));
    if (next.shares == 0 && result.summary.stopped == Stop::interrupted) break;
    const auto builds_on_it = [&](const Contender& each) {
      return std::ranges::count(each.starts, next.name) > 0;
    };
    if (std::ranges::any_of(rest, builds_on_it)) starts[next.name] = result.restoration.structures;
    results[next.name] = row_for(std::move(result), Workers(options.threads));
  }
  for (const Rule& rule : all_rules) {
    const std::string_view name = rule.name;
    const auto& solved = results[name];
    if (!solved) continue;
    SchemeResult& row = comparison.schemes.emplace_back(*solved);
    inherit_through(name, results, row);
    row.scheme = name;
  }
  return comparison;
}

}  // namespace pcycle
