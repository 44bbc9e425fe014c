#include "compare/contest.hpp"

#include "network/graph.hpp"
#include "report/wording.hpp"

namespace pcycle {

void list_unprotected(const Network& network, const std::vector<Unprotected>& items, SchemeResult& result) {
  for (const Unprotected& item : items) result.unprotected.push_back(describe(network, item));
}

/// P-cycles lose as much only if all the demand's links are bridges.
void give_up(const Network& network, const std::vector<Demand>& demands, SchemeResult& result) {
  const BlockMap map(network);
  for (const Demand& demand : demands) {
    const auto is_bridge = [&](LinkId link) { return map.is_bridge(link); };
    result.like_for_like =
        result.like_for_like && std::all_of(demand.route_links.begin(), demand.route_links.end(), is_bridge);
    const std::string bottleneck = bottleneck_of(network, map, demand);
    result.unprotected.push_back(describe(
        network, demand, bottleneck.empty() ? "every other path meets its working route" : bottleneck));
  }
}

}  // namespace pcycle
