#include "verify/runs.hpp"

namespace pcycle {

RunFinder::RunFinder(const Network& network) : network_(network), along_(network.links().size()) {
  for (std::uint32_t number = 0; number < network.demands().size(); ++number) {
    const auto& links = network.demands()[number].route_links;
    for (std::uint32_t place = 0; place < links.size(); ++place)
      along_[index(links[place])].push_back({number, place, place + 1});
  }
}

void RunFinder::for_each_cut(const Failure& failure,
                             const std::function<void(std::size_t, std::span<const Run>)>& visit) const {
  std::vector<Run> hops;
  for (const LinkId link : failure.links) {
    const auto middle = hops.insert(hops.end(), along_[index(link)].begin(), along_[index(link)].end());
    std::inplace_merge(hops.begin(), middle, hops.end());
  }
  std::vector<Run> runs;
  for (auto hop = hops.begin(); hop != hops.end();) {
    const std::size_t number = hop->demand;
    runs.assign(1, *hop);
    for (++hop; hop != hops.end() && hop->demand == number; ++hop)
      (hop->first == runs.back().last ? runs.back() : runs.emplace_back(*hop)).last = hop->last;
    const Demand& demand = network_.demands()[number];
    if (failure.node != demand.source && failure.node != demand.target) visit(number, runs);
  }
}

std::span<const NodePair> RunSplitter::pairs_for(const Demand& demand, std::span<const Run> runs) {
  pairs_.clear();
  for (const Run& run : runs) {
    nodes_.assign(demand.route.begin() + run.first, demand.route.begin() + run.last + 1);
    if (nodes_.back() < nodes_.front()) std::reverse(nodes_.begin(), nodes_.end());
    const auto [known, fresh] = known_.try_emplace(nodes_);
    if (fresh && !split(nodes_, known->second)) known->second.clear();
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
