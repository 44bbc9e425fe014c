#include "pcycle/compare.hpp"

#include <array>
#include <utility>

#include "base/fail.hpp"
#include "compare/schemes.hpp"
#include "problem/problem.hpp"

namespace pcycle {
namespace {

Network without_capacities(const Network& network) {
  std::vector<Link> links = network.links();
  for (Link& link : links) link.capacity.reset();
  return {network.name(), network.nodes(), std::move(links), network.demands()};
}

}  // namespace

Comparison compare(const Network& given, const Options& options) {
  const Deadline deadline(options.time_limit, options.interrupt);
  const auto& [max_hops, max_km, detour, few_cycles] = options.constraints;
  if (max_hops || max_km || detour || few_cycles || options.keep != nullptr) {
    fail(
        "only p-cycles could follow constraints or a kept design, so the schemes cannot be compared with "
        "them");
  }
  Options quiet = options;
  quiet.on_progress = nullptr;
  Comparison comparison{problem_for(without_capacities(given), options).network};
  const Network& network = comparison.network;

  std::array<std::optional<SchemeResult>, 7> results;
  auto& [link, node, single, ring, by_link, by_path, dedicated] = results;
  dedicated = one_plus_one(network, quiet, deadline);
  // The last scheme takes about as long to round and replay as all so far has taken.
  const double reserve = deadline.elapsed();
  // The quickest go first, and each leaves what it does not use of its share to the rest.
  double shares_left = 10;
  const auto run = [&](double shares, const auto& scheme) -> std::optional<SchemeResult> {
    if (deadline.interrupted()) return std::nullopt;
    const double share = shares / std::exchange(shares_left, shares_left - shares);
    return scheme(network, quiet,
                  Deadline(std::max(deadline.remaining() - reserve, 0.0) * share, options.interrupt));
  };
  const auto under = [](Protection rule) {
    return [rule](const Network& routed, const Options& search, const Deadline& limit) {
      return p_cycles(routed, rule, search, limit);
    };
  };
  ring = run(1, ring_cover);
  by_link = run(1, shared_link);
  link = run(1, under(Protection::link));
  single = run(2, under(Protection::node_single));
  node = run(2, under(Protection::node));
  by_path = run(3, shared_path);

  constexpr std::array names{"link", "node", "node-single", "ring", "shared-link", "shared-path", "1+1"};
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (auto& result = results.at(i))
      comparison.schemes.emplace_back(std::move(*result)).scheme = names.at(i);
  }
  return comparison;
}

}  // namespace pcycle
