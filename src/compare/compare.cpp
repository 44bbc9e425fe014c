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
#include "compare/contest.hpp"
#include "design/design_for.hpp"
#include "io/stored/names.hpp"
#include "network/loads.hpp"

namespace pcycle {
namespace {

template <auto optimise, auto variant>
SchemeResult under(Contest& contest) {
  return optimise(contest, variant);
}

/// The seconds that a first solution and its replay take, however little time there is.
struct Overhead {
  double a_hop = 0;  ///< of all routes
  /// For each demand and link, where each demand needs a search of the network.
  double a_link_searched = 0;

  [[nodiscard]] double on(const Network& network) const {
    return a_hop * route_hops(network) +
           a_link_searched * size_of(network.demands()) * size_of(network.links());
  }
};

constexpr Overhead link_overhead{2e-7};
constexpr Overhead cycle_overhead{6e-7};
constexpr Overhead path_overhead{1e-6, 2e-8};
constexpr Overhead backup_overhead{1.5e-5};

struct Contender {
  std::string_view name;
  double shares;  ///< of the time limit
  SchemeResult (*optimise)(Contest&);
  Overhead overhead{};
  /// Those whose solutions are its own too, if they protect the same traffic.
  std::array<std::string_view, 2> contains{};
  /// Whether even a first solution takes long with many demands.
  bool is_slow_to_start = false;
};

/// Each leaves what it does not use of its share to the rest. So the quickest go first, but after those that
/// they start from.
constexpr std::array<Contender, 11> searched{
    {{"ring", 1, ring_cover, link_overhead},
     {"shared-link", 1, shared_link, link_overhead, {"link"}},
     {"link", 1, under<p_cycles, Protection::link>, cycle_overhead, {"ring", "node"}},
     {"node-single", 4, under<p_cycles, Protection::node_single>, cycle_overhead},
     {"node", 3, under<p_cycles, Protection::node>, cycle_overhead, {"node-single"}},
     {"shared-path", 3, shared_path, path_overhead},
     {"shared-segment", 0.5, shared_segment, path_overhead, {"shared-path"}, true},
     {"node-encircling", 0.4, under<closed_walks, true>, cycle_overhead, {}, true},
     {"non-simple", 0.4, under<closed_walks, false>, cycle_overhead, {"node", "node-encircling"}, true},
     {"path", 0.8, under<p_cycles, Protection::path>, backup_overhead, {}, true},
     {"segment", 0.8, under<p_cycles, Protection::segment>, backup_overhead, {"node", "path"}, true}}};

/// With more demands, a scheme that is slow to start is begun only if it has time for a first solution.
constexpr std::size_t demands_for_any_time = 1000;

double overhead_of(std::span<const Contender> entrants, const Network& network) {
  double seconds = 0;
  for (const Contender& each : entrants) seconds += each.overhead.on(network);
  return seconds;
}

/// Takes out those that are slow to start, the last first, until half the time is left for searching. Returns
/// their names.
std::vector<std::string> leave_out_slowest(std::vector<Contender>& entrants, const Network& network,
                                           double seconds) {
  const std::size_t demands = network.demands().size();
  std::vector<std::string> names;
  while (demands > demands_for_any_time && !entrants.empty() && entrants.back().is_slow_to_start &&
         (demands > most_demands_for_path || overhead_of(entrants, network) > seconds / 2)) {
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
  for (const Contender& each : searched) {
    if (each.name != name) continue;
    for (const std::string_view other : each.contains) {
      if (const auto& solved = results[other]) inherit(*solved, result);
      inherit_through(other, results, result);
    }
  }
}

Options reporting_as(std::string_view scheme, const Options& given, const Deadline& clock) {
  if (given.on_log) given.on_log(fmt::format("scheme {}", scheme));
  Options options = given;
  if (!given.on_progress) return options;
  options.on_progress = [scheme, &given, &clock](Progress now) {
    now.scheme = scheme;
    now.seconds = clock.elapsed();
    given.on_progress(now);
  };
  return options;
}

Network without_capacities(const Network& network) {
  std::vector<Link> links = network.links();
  for (Link& link : links) link.capacity.reset();
  return {network.name(), network.nodes(), std::move(links), network.demands()};
}

}  // namespace

Comparison compare(const Network& network, const Options& options) {
  return compare_schemes(network, {}, options);
}

Comparison compare_schemes(const Network& given, const std::vector<std::string>& schemes,
                           const Options& options) {
  const Deadline deadline(options.time_limit, options.interrupt);
  const auto& [max_hops, max_km, detour, few_cycles, srlg, dual] = options.constraints;
  if (max_hops || max_km || detour || few_cycles || !srlg.empty() || dual || options.keep != nullptr) {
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
  Comparison comparison{problem_for(without_capacities(given), routing).network};
  Contest contest{comparison.network, options, deadline};

  Results results;
  if (chosen.contains("1+1")) results["1+1"] = one_plus_one(contest);
  std::vector<Contender> entrants;
  std::copy_if(searched.begin(), searched.end(), std::back_inserter(entrants),
               [&](const Contender& each) { return chosen.contains(each.name); });
  comparison.left_out = leave_out_slowest(entrants, comparison.network, deadline.remaining());
  for (std::span<const Contender> rest = entrants; !rest.empty() && !deadline.interrupted();
       rest = rest.subspan(1)) {
    const Contender& next = rest.front();
    double all_shares = 0;
    for (const Contender& each : rest) all_shares += each.shares;
    const double seconds =
        deadline.leaving(overhead_of(rest, comparison.network)).remaining() * next.shares / all_shares;
    contest.options = reporting_as(next.name, options, deadline);
    contest.deadline = deadline.restarted(std::max(seconds, 0.0));
    results[next.name] = next.optimise(contest);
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
