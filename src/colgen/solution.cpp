#include "colgen/solution.hpp"

#include <map>

namespace pcycle {

Mix as_mix(const Plan& plan) {
  Mix mix;
  for (const auto& [candidate, count] : plan.rings)
    mix.rings.push_back({candidate, static_cast<double>(count)});
  for (const auto& [order, pattern, count] : plan.uses)
    mix.uses.push_back({order, pattern, static_cast<double>(count)});
  for (const auto& [route, count] : plan.detours) mix.detours.push_back({route, static_cast<double>(count)});
  return mix;
}

Mix mix_of(Catalogue& catalogue, const std::vector<Cycle>& cycles) {
  const Block& block = catalogue.block();
  Mix mix;
  for (const Cycle& cycle : cycles) {
    if (block.edge_of(cycle.links.front()) < 0) continue;
    const CandidatePtr candidate = catalogue.candidate(ring_of_links(block, cycle.links));
    mix.rings.push_back({candidate, static_cast<double>(cycle.copies)});
    for (const NodeFailure& failure : cycle.node_failures) {
      const int via = block.vertex_of(failure.node);
      Pattern pattern;
      for (const auto [from, to] : failure.bypasses)
        pattern.push_back(block.need_of(via, block.vertex_of(from), block.vertex_of(to)));
      std::sort(pattern.begin(), pattern.end());
      for (const int order : candidate->orders) {
        if (catalogue.order(order).via == via)
          mix.uses.push_back({order, pattern, static_cast<double>(failure.copies)});
      }
    }
  }
  return mix;
}

std::vector<Cycle> cycles_of(const Catalogue& catalogue, const Plan& plan) {
  const Block& block = catalogue.block();
  std::map<int, std::vector<Plan::Use>> unassigned;
  for (const Plan::Use& use : plan.uses) unassigned[use.order].push_back(use);

  std::vector<Cycle> cycles;
  for (const auto& [candidate, copies] : plan.rings) {
    Cycle& cycle = cycles.emplace_back();
    cycle.copies = copies;
    cycle.kept = kept_copies(block, candidate->ring);
    for (const int vertex : candidate->ring.vertices) cycle.nodes.push_back(block.nodes[vertex]);
    for (const int edge : candidate->ring.edges) cycle.links.push_back(block.links[edge]);

    const std::vector<int> places = places_on(block, candidate->ring);
    const auto give = [&](const Pattern& pattern, Units count) {
      const int via = block.segment(pattern.front()).via;
      cycle.node_failures.push_back({block.nodes[via], count, bypasses_of(block, places, via, pattern)});
    };
    for (const auto [need, units] : candidate->covers) {
      if (need >= block.edge_count() && need < block.need_count()) give(Pattern(units, need), copies);
    }
    for (const int order : candidate->orders) {
      Units left = copies;
      for (Plan::Use& use : unassigned[order]) {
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
