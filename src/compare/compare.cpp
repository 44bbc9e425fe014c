#include "pcycle/compare.hpp"

#include <array>
#include <map>
#include <utility>

#include "base/fail.hpp"
#include "base/invariant.hpp"
#include "compare/schemes.hpp"
#include "problem/problem.hpp"

namespace pcycle {
namespace {

template <Protection rule>
SchemeResult under(const Network& network, const Options& options, const Deadline& deadline) {
  return p_cycles(network, rule, options, deadline);
}

struct Contender {
  std::string_view name;
  double shares;  ///< of the time limit
  SchemeResult (*optimise)(const Network&, const Options&, const Deadline&);
};

/// The quickest go first, and each leaves what it does not use of its share to the rest.
constexpr std::array<Contender, 8> searched{{{"ring", 1, ring_cover},
                                             {"shared-link", 1, shared_link},
                                             {"link", 1, under<Protection::link>},
                                             {"node-single", 2, under<Protection::node_single>},
                                             {"node", 2, under<Protection::node>},
                                             {"shared-path", 3, shared_path},
                                             {"path", 1, under<Protection::path>},
                                             {"segment", 1, under<Protection::segment>}}};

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

Comparison compare(const Network& given, const Options& options) {
  const Deadline deadline(options.time_limit, options.interrupt);
  const auto& [max_hops, max_km, detour, few_cycles, srlg, dual] = options.constraints;
  if (max_hops || max_km || detour || few_cycles || !srlg.empty() || dual || options.keep != nullptr) {
    fail(
        "only p-cycles could follow constraints or a kept design, so the schemes cannot be compared with "
        "them");
  }
  Comparison comparison{problem_for(without_capacities(given), options).network};
  const Network& network = comparison.network;

  std::map<std::string_view, std::optional<SchemeResult>> results;
  results["1+1"] = one_plus_one(network, options, deadline);
  // The last scheme takes about as long to round and replay as all so far has taken.
  const double reserve = deadline.elapsed();
  double shares_left = 0;
  for (const Contender& each : searched) shares_left += each.shares;
  for (const auto& [name, shares, optimise] : searched) {
    if (deadline.interrupted()) break;
    const double share = shares / std::exchange(shares_left, shares_left - shares);
    if (name == "path" && network.demands().size() > most_demands_for_path) continue;
    const Deadline own(std::max(deadline.remaining() - reserve, 0.0) * share, options.interrupt);
    results[name] = optimise(network, reporting_as(name, options, deadline), own);
  }
  for (const std::string_view name :
       {"link", "node", "node-single", "ring", "shared-link", "shared-path", "1+1", "segment", "path"}) {
    if (auto& result = results[name]) comparison.schemes.emplace_back(std::move(*result)).scheme = name;
    results.erase(name);
  }
  ensure(results.empty(), "each scheme has its place in the table");
  return comparison;
}

}  // namespace pcycle
