#include "schemes/walks/translation.hpp"

#include <map>

#include "problem/cycle_rows.hpp"

namespace pcycle {

Fractional copies_of(WalkScheme& scheme, const std::vector<WalkCopies>& walks) {
  Fractional fractional;
  for (const WalkCopies& given : walks) {
    if (scheme.graph().edge_of(given.links.front()) < 0) continue;
    Walk walk;
    for (const NodeId node : given.nodes) walk.vertices.push_back(scheme.graph().vertex_of(node));
    for (const LinkId link : given.links) walk.edges.push_back(scheme.graph().edge_of(link));
    fractional.columns.push_back({scheme.column(walk.key()), static_cast<double>(given.copies)});
  }
  return fractional;
}

std::vector<WalkCopies> walks_of(const WalkScheme& scheme, const Network& network, const Solution& solution) {
  std::map<int, std::vector<Solution::Use>> unassigned;
  for (const Solution::Use& use : solution.uses) unassigned[use.choice].push_back(use);
  std::vector<WalkCopies> all;
  for (const auto& [used, copies] : solution.columns) {
    const Walk walk = walk_of(scheme.graph(), used->key);
    const Cycle cycle = cycle_in_network(scheme.graph(), {walk.vertices, walk.edges});
    WalkCopies& made = all.emplace_back(WalkCopies{cycle.nodes, cycle.links, copies, {}});
    auto choice = used->choices.begin();
    for (const WalkScheme::Outlook& outlook : scheme.outlooks_of(walk)) {
      const int size = size_of(outlook.places);
      const int edge = outlook.element - scheme.graph().vertex_count();
      const std::size_t failure = edge < 0
                                      ? network.links().size() + index(scheme.graph().nodes[outlook.element])
                                      : index(scheme.graph().links[edge]);
      const auto give = [&](const Pattern& pattern, Units first_copy, Units count) {
        for (const CandidateArc& candidate :
             arcs_for(pattern, IndexedCycle(size), outlook.candidates, [](int, int) { return true; })) {
          const int start = outlook.places[candidate.arc.start];
          const int end = outlook.places[(candidate.arc.start + candidate.arc.hops) % size];
          made.arcs.push_back(
              {failure, start, IndexedCycle(size_of(walk.edges)).ahead(start, end), first_copy, count});
        }
      };
      if (outlook.needs.size() == 1) {
        give(heaviest_pattern(size, outlook.candidates, [](int) { return 1; }), 0, copies);
        continue;
      }
      Units left = copies;
      for (Solution::Use& use : unassigned[*choice++]) {
        const Units count = std::min(left, use.count);
        if (count > 0) give(use.pattern, copies - left, count);
        left -= count;
        use.count -= count;
      }
    }
  }
  return all;
}

}  // namespace pcycle
