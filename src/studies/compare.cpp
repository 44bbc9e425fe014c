#include "pcycle/compare.hpp"

#include <fmt/ranges.h>

#include <array>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "model/features.hpp"

#include "studies/scheme_options.hpp"
#include "studies/scheme_row.hpp"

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

/// Takes the other's solution if it is cheaper, and keeps its own bound and promise. A bound that is not
/// `joint` holds only on its own routes.
void inherit(const SchemeResult& other, bool joint, SchemeResult& result) {
  const auto working = &std::pair<Units, Units>::first;
  const auto total = [](const SchemeResult& row) {
    return row.summary.working_cost + row.summary.spare_cost;
  };
  if (!other.like_for_like || total(other) >= total(result) ||
      (!joint && !std::ranges::equal(other.links, result.links, {}, working, working)))
    return;
  SchemeResult own = std::exchange(result, other);
  result.survives_nodes = own.survives_nodes;
  result.unprotected = std::move(own.unprotected);
  result.exposed_units = own.exposed_units;
  result.on_routes_of_node = own.on_routes_of_node;
  result.summary = summary_of(other.summary.working_cost, other.summary.spare_cost, own.summary.lower_bound,
                              joint, own.summary.stopped);
}

using Results = std::map<std::string_view, std::optional<SchemeResult>>;

/// Leaves `result` no dearer than any scheme that the one named contains, directly or through others.
void inherit_through(std::string_view name, Results& results, bool joint, SchemeResult& result) {
  for (const Contender& each : contenders) {
    if (each.name != name) continue;
    for (const std::string_view other : each.contains) {
      if (const auto& solved = results[other]) inherit(*solved, joint, result);
      inherit_through(other, results, joint, result);
    }
  }
}

Network without_capacities(const Network& network) {
  std::vector<Link> links = network.links();
  for (Link& link : links) link.capacity.reset();
  return {network.name(), network.nodes(), std::move(links), network.demands()};
}

class Contest {
 public:
  Contest(const Network& given, const Options& options, const CompareOptions& which)
      : options_(options), opaque_(which.opaque), chosen_(chosen_among(which.schemes)) {
    if (options.keep != nullptr || !options.keep_cycles.empty())
      fail("only p-cycles could follow a kept design, so the schemes cannot be compared with one");
    if (options.method != Method::cg && !chosen_.contains("link") && !chosen_.contains("node") &&
        !chosen_.contains("node-single") && !chosen_.contains("ring"))
      fail("only link, node, node-single and ring have another method than cg");
    Options routing = options;
    routing.protect = Protection::node;
    check_options(routing);
    // A scheme that cannot follow these is left out later.
    routing.constraints.few_cycles.reset();
    routing.constraints.detour.reset();
    const Network priced = with_prices_settled(without_capacities(given), routing);
    const double start = deadline_.elapsed();
    comparison_.network = problem_for(priced, routing).network;
    comparison_.constraints = options.constraints;
    survey_seconds_ = deadline_.elapsed() - start;
    const std::optional<Equipment>& equipment = options.constraints.equipment;
    if (equipment && has_prices(*equipment))
      prices_.emplace(comparison_.network, comparison_.constraints, opaque_);
    if (opaque_ && !prices_)
      fail(
          "only the prices differ in an opaque network, so it needs equipment with prices; give --equipment "
          "FILE");
  }

  Comparison run() {
    const std::vector<Contender> entrants = admitted();
    for (std::span<const Contender> rest = entrants; !rest.empty() && !deadline_.interrupted();
         rest = rest.subspan(1)) {
      const double left = deadline_.leaving(survey_seconds_ * sum_of(rest, &Contender::overhead)).remaining();
      const double shares = rest.front().shares;
      take_turn(rest, deadline_.restarted(
                          shares > 0 ? std::max(left, 0.0) * shares / sum_of(rest, &Contender::shares) : 0));
    }
    constexpr double large_gap = 0.05;
    for (const Rule& rule : all_rules) {
      const auto& solved = results_[rule.name];
      if (!solved || !chosen_.contains(rule.name)) continue;
      SchemeResult& row = comparison_.schemes.emplace_back(*solved);
      inherit_through(rule.name, results_, options_under(rule, options_).constraints.detour.has_value(), row);
      row.scheme = rule.name;
      row.unsettled = row.summary.gap > large_gap;
    }
    return comparison_;
  }

 private:
  /// With a detour, a scheme that cannot choose its routes takes those of `node`.
  [[nodiscard]] bool takes_routes_of_node(const Rule& rule) const {
    return options_.constraints.detour && !options_under(rule, options_).constraints.detour &&
           rule.shape != Rule::Shape::dedicated_paths;
  }

  std::vector<Contender> admitted() {
    const auto leave_out = [&](std::string_view name, std::string why) {
      comparison_.left_out.emplace_back(name);
      comparison_.why_left_out.push_back(std::move(why));
    };
    std::vector<Contender> entrants;
    for (const Contender& each : contenders) {
      if (!chosen_.contains(each.name)) continue;
      const Rule& rule = rule_named(each.name);
      std::string why = why_not_under(rule, comparison_.network, options_under(rule, options_));
      why.empty() ? entrants.push_back(each) : leave_out(each.name, std::move(why));
    }
    for (const std::string& name : leave_out_slowest(entrants, comparison_.network.demands().size(),
                                                     deadline_.remaining() / 2 / survey_seconds_))
      leave_out(name, "the network is too large for it, or for its time");
    if (std::ranges::any_of(
            entrants, [&](const Contender& each) { return takes_routes_of_node(rule_named(each.name)); })) {
      std::erase_if(entrants, [](const Contender& each) { return each.name == "node"; });
      entrants.insert(entrants.begin(), *std::ranges::find(contenders, "node", &Contender::name));
    }
    return entrants;
  }

  [[nodiscard]] Options options_for(const Rule& rule) const {
    if (options_.on_log) options_.on_log(fmt::format("scheme {}", rule.name));
    Options options = options_under(rule, options_);
    if (!options_.on_progress) return options;
    options.on_progress = [this, scheme = rule.name](Progress now) {
      now.scheme = scheme;
      now.seconds = deadline_.elapsed();
      options_.on_progress(now);
    };
    return options;
  }

  void take_turn(std::span<const Contender> rest, const Deadline& turn) {
    const Contender& next = rest.front();
    const Rule& rule = rule_named(next.name);
    const Options own = options_for(rule);
    const Workers workers(options_.threads);
    Problem problem =
        problem_for(takes_routes_of_node(rule) ? routes_of_node_ : comparison_.network, rule, own);
    double doubt = 0;
    if (rule.shape == Rule::Shape::dedicated_paths &&
        (has_fussy_backups(problem) || options_.constraints.detour)) {
      const PairedRoutes paired = paired_routes(problem, options_.constraints.detour, workers, turn);
      problem = problem_for(paired.network, rule, own);
      problem.has_paired_routes = true;
      doubt = paired.doubt;
    }
    Starts known;
    for (const std::string_view other : next.starts) {
      if (starts_.contains(other)) known.push_back(starts_[other]);
    }
    constexpr double share_before_lighting = 0.85;
    const bool is_lit = prices_ && !opaque_ && rule.protection;
    Result result = optimise(problem, own, turn.scaled(is_lit ? share_before_lighting : 1), std::move(known));
    if (next.shares == 0 && result.summary.stopped == Stop::interrupted) return;
    if (const Summary& found = result.summary; doubt > 0)
      result.summary =
          summary_of(found.working_cost, found.spare_cost, found.lower_bound - doubt, true, Stop::exhausted);
    if (next.name == "node") routes_of_node_ = result.network;
    const auto builds_on_it = [&](const Contender& each) {
      return std::ranges::count(each.starts, next.name) > 0;
    };
    // Arcs that name their demands are for one rule only.
    if (std::ranges::any_of(rest, builds_on_it) && !problem.rule.tells_units_apart)
      starts_[next.name] = result.restoration.structures;
    if (rule.protection) finish_switching(problem, result, own, turn);
    SchemeResult& row = results_[next.name].emplace(
        row_for(problem, std::move(result), prices_ ? &*prices_ : nullptr, opaque_, own, turn));
    row.on_routes_of_node = takes_routes_of_node(rule);
  }

  const Options& options_;
  Deadline deadline_{options_.time_limit, options_.interrupt};
  bool opaque_;
  std::set<std::string_view> chosen_;
  Comparison comparison_;
  double survey_seconds_ = 0;
  std::optional<SchemePrices> prices_;
  Results results_;
  std::map<std::string_view, std::vector<Structure>> starts_;
  Network routes_of_node_;
};

}  // namespace

Comparison compare(const Network& network, const Options& options) {
  return compare_with(network, options, {});
}

Comparison compare_schemes(const Network& network, const std::vector<std::string>& schemes,
                           const Options& options) {
  return compare_with(network, options, {schemes});
}

Comparison compare_with(const Network& network, const Options& options, const CompareOptions& which) {
  return Contest(network, options, which).run();
}

}  // namespace pcycle
