#include "colgen/solution.hpp"

#include <map>

namespace pcycle {

Fractional as_fractional(const Solution& solution) {
  Fractional fractional;
  for (const auto& [candidate, count] : solution.cycles)
    fractional.cycles.push_back({candidate, static_cast<double>(count)});
  for (const auto& [order, pattern, count] : solution.uses)
    fractional.uses.push_back({order, pattern, static_cast<double>(count)});
  for (const auto& [route, count] : solution.detours)
    fractional.detours.push_back({route, static_cast<double>(count)});
  return fractional;
}

Fractional fractional_of(Catalogue& catalogue, const std::vector<Cycle>& cycles) {
  const Block& block = catalogue.block();
  Fractional fractional;
  for (const Cycle& cycle : cycles) {
    if (block.edge_of(cycle.links.front()) < 0) continue;
    const CandidatePtr candidate = catalogue.candidate(cycle_of_links(block, cycle.links));
    fractional.cycles.push_back({candidate, static_cast<double>(cycle.copies)});
    for (const NodeFailure& failure : cycle.node_failures) {
      const int via = block.vertex_of(failure.node);
      Pattern pattern;
      for (const auto [from, to] : failure.bypasses)
        pattern.push_back(block.need_of(via, block.vertex_of(from), block.vertex_of(to)));
      std::sort(pattern.begin(), pattern.end());
      for (const int order : candidate->orders) {
        if (catalogue.order(order).via == via)
          fractional.uses.push_back({order, pattern, static_cast<double>(failure.copies)});
      }
    }
  }
  return fractional;
}

std::vector<Cycle> cycles_of(const Catalogue& catalogue, const Solution& solution) {
  const Block& block = catalogue.block();
  std::map<int, std::vector<Solution::Use>> unassigned;
  for (const Solution::Use& use : solution.uses) unassigned[use.order].push_back(use);

  std::vector<Cycle> cycles;
  for (const auto& [candidate, copies] : solution.cycles) {
    Cycle& cycle = cycles.emplace_back();
    cycle.copies = copies;
    cycle.kept = kept_copies(block, candidate->cycle);
    for (const int vertex : candidate->cycle.vertices) cycle.nodes.push_back(block.nodes[vertex]);
    for (const int edge : candidate->cycle.edges) cycle.links.push_back(block.links[edge]);

    const std::vector<int> places = places_on(block, candidate->cycle);
    const auto give = [&](const Pattern& pattern, Units count) {
      const int via = block.segment(pattern.front()).via;
      cycle.node_failures.push_back({block.nodes[via], count, bypasses_of(block, places, via, pattern)});
    };
    for (const auto [need, units] : candidate->covers) {
      if (need >= block.edge_count() && need < block.need_count()) give(Pattern(units, need), copies);
    }
    for (const int order : candidate->orders) {
      Units left = copies;
      for (Solution::Use& use : unassigned[order]) {
        const Units count = std::min(left, use.count);
        if (count > 0 && !use.pattern.empty()) give(use.pattern, count);
        left -= count;
        use.count -= count;
      }
    }
    std::stable_sort(cycle.node_failures.begin(), cycle.node_failures.end(),
                     [](const NodeFailure& a, const NodeFailure& b) { return a.node < b.node; });
  }
  return cycles;
}

}  // namespace pcycle
