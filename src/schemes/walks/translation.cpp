#include "schemes/walks/translation.hpp"

#include "problem/cycle_rows.hpp"
#include "problem/use_stock.hpp"

namespace pcycle {

Fractional fractional_of(WalkScheme& scheme, const std::vector<Structure>& walks) {
  Fractional fractional;
  for (const Structure& given : walks) {
    if (scheme.graph().edge_of(given.links.front()) < 0) continue;
    Walk walk;
    for (const NodeId node : given.nodes) walk.vertices.push_back(scheme.graph().vertex_of(node));
    for (const LinkId link : given.links) walk.edges.push_back(scheme.graph().edge_of(link));
    fractional.columns.push_back({scheme.column(walk.key()), static_cast<double>(given.copies)});
  }
  return fractional;
}

std::vector<Structure> structures_of(const WalkScheme& scheme, const Problem& problem,
                                     const Solution& solution) {
  UseStock stock(solution);
  std::vector<Structure> all;
  for (const auto& [used, copies] : solution.columns) {
    const Walk walk = walk_of(scheme.graph(), used->key);
    Structure& made = all.emplace_back(cycle_in_network(scheme.graph(), {walk.vertices, walk.edges}));
    made.copies = copies;
    auto choice = used->choices.begin();
    for (const WalkScheme::Outlook& outlook : scheme.outlooks_of(walk)) {
      const int size = size_of(outlook.places);
      const FailureId failure = failure_of_element(problem.failures, scheme.graph(), outlook.element);
      const auto give = [&](const Pattern& pattern, Units first_copy, Units count) {
        for (const CandidateArc& candidate :
             arcs_for(pattern, IndexedCycle(size), outlook.candidates, [](int, int) { return true; })) {
          const Arc arc = made.arc_between(outlook.places[candidate.arc.start],
                                           outlook.places[(candidate.arc.start + candidate.arc.hops) % size]);
          made.reroutes.push_back({failure, {}, arc, first_copy, count});
        }
      };
      if (outlook.needs.size() == 1) {
        give(heaviest_pattern(size, outlook.candidates, [](int) { return 1; }), 0, copies);
      } else {
        stock.hand_out(*choice++, copies, give);
      }
    }
  }
  return all;
}

}  // namespace pcycle
