#include "verify/runs.hpp"

namespace pcycle {

RunFinder::RunFinder(const Network& network) : along_(network.links().size()) {
  for (std::uint32_t number = 0; number < network.demands().size(); ++number) {
    const auto& links = network.demands()[number].route_links;
    for (std::uint32_t place = 0; place < links.size(); ++place)
      along_[index(links[place])].emplace_back(number, place, links[place]);
  }
}

void RunFinder::for_each_cut(const Failure& failure,
                             const std::function<void(std::size_t, std::span<const Run>)>& visit) const {
  std::vector<Passage> hops;
  for (const LinkId link : failure.links) {
    const auto middle = hops.insert(hops.end(), along_[index(link)].begin(), along_[index(link)].end());
    std::inplace_merge(hops.begin(), middle, hops.end());
  }
  std::map<std::vector<LinkId>, std::size_t> numbers;
  std::vector<LinkId> links;
  std::vector<Run> runs;
  for (std::size_t i = 0; i < hops.size(); ++i) {
    const auto [demand, place, link] = hops[i];
    const bool is_last = i + 1 == hops.size() || get<0>(hops[i + 1]) != demand;
    links.push_back(link);
    if (!is_last && get<1>(hops[i + 1]) == place + 1) continue;
    const auto size = static_cast<std::uint32_t>(links.size());
    runs.push_back({place + 1 - size, place + 1, numbers.try_emplace(links, numbers.size()).first->second});
    links.clear();
    if (!is_last) continue;
    // A route with just one of a node's links ends there.
    if (!failure.node || size == 2) visit(demand, runs);
    runs.clear();
  }
}

std::span<const NodePair> RunSplitter::pairs_for(const Demand& demand, std::span<const Run> runs) {
  pairs_.clear();
  for (const Run& run : runs) {
    const auto [known, fresh] = known_.try_emplace(run.number);
    if (fresh) {
      std::vector<NodeId> nodes(demand.route.begin() + run.first, demand.route.begin() + run.last + 1);
      if (nodes.back() < nodes.front()) std::reverse(nodes.begin(), nodes.end());
      if (!split(nodes, known->second)) known->second.clear();
    }
    if (known->second.empty()) return {};
    pairs_.insert(pairs_.end(), known->second.begin(), known->second.end());
  }
  return pairs_;
}

/// Adds the pairs for one run. Returns whether cycles could serve them all.
bool RunSplitter::split(std::span<const NodeId> run, std::vector<NodePair>& pairs) const {
  const NodePair ends = std::minmax(run.front(), run.back());
  if (!judge_.joined(failure_, ends)) return false;
  const auto inner = run.subspan(1, run.size() - 2);
  auto at = inner.end();
  if (!judge_.joined(failure_, ends, inner)) {
    at = std::ranges::find_if(inner, [&](NodeId node) { return !judge_.joined(failure_, ends, {&node, 1}); });
  } else if ((is_served_ && is_served_(ends)) || judge_.can_serve(failure_, ends)) {
    pairs.push_back(ends);
    return true;
  } else if (judge_.lacks_only_a_candidate(failure_, ends)) {
    return false;
  }
  if (at == inner.end())
    at = std::ranges::find_if(inner, [&](NodeId node) {
      return judge_.joined(failure_, {run.front(), node});
    });
  if (at == inner.end()) return false;
  const std::size_t place = 1 + (at - inner.begin());
  return split(run.first(place + 1), pairs) && split(run.subspan(place), pairs);
}

}  // namespace pcycle
