#include "compare/contest.hpp"

#include "network/graph.hpp"
#include "report/wording.hpp"

namespace pcycle {

Problem problem_of(const Contest& contest, std::string_view rule) {
  return problem_for(contest.network, rule_named(rule),
                     {.cost = Cost::file, .threads = contest.options.threads});
}

void list_unprotected(const Problem& problem, SchemeResult& result) {
  for (const auto& [id, ends, units, reason] : problem.losses) {
    const Failure& failure = problem.failures[id];
    Unprotected item{failure.links.front(), units, reason};
    if (failure.node) item.where = Segment{*failure.node, ends.first, ends.second};
    result.unprotected.push_back(describe(problem.network, item));
  }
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
