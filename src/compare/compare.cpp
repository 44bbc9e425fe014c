#include "pcycle/compare.hpp"

#include <utility>

#include "base/fail.hpp"
#include "compare/schemes.hpp"
#include "protection/brief.hpp"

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
  Comparison comparison{brief_for(without_capacities(given), options).network};
  const Network& network = comparison.network;

  // The quickest go first, and each leaves what it does not use of its share to the rest.
  double shares_left = 10;
  const auto share = [&](double shares) {
    return Deadline(
        std::max(deadline.remaining(), 0.0) * shares / std::exchange(shares_left, shares_left - shares),
        options.interrupt);
  };
  const SchemeResult dedicated = one_plus_one(network);
  const SchemeResult ring = ring_cover(network, quiet, share(1));
  const SchemeResult by_link = shared_link(network, quiet, share(1));
  const SchemeResult link = p_cycles(network, Protection::link, quiet, share(1));
  const SchemeResult single = p_cycles(network, Protection::node_single, quiet, share(2));
  const SchemeResult node = p_cycles(network, Protection::node, quiet, share(2));
  const SchemeResult by_path = shared_path(network, quiet, share(3));

  for (const auto& [name, outcome] : {std::pair("link", &link),
                                      {"node", &node},
                                      {"node-single", &single},
                                      {"ring", &ring},
                                      {"shared-link", &by_link},
                                      {"shared-path", &by_path},
                                      {"1+1", &dedicated}}) {
    comparison.schemes.emplace_back(*outcome).scheme = name;
  }
  return comparison;
}

}  // namespace pcycle
