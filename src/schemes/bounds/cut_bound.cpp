#include "schemes/bounds/cut_bound.hpp"

#include <array>

#include "base/work.hpp"

namespace pcycle {
namespace {

/// With more ends than this in one failure, only single ends are split from the rest.
constexpr int most_ends_split_every_way = 6;

Cut plain_cut(const std::vector<int>& edges, double units, int cause) {
  Cut cut{{}, units, cause};
  for (const int edge : edges) cut.weights.emplace_back(edge, 1);
  return cut;
}

}  // namespace

CutBound::CutBound(const Block& block, SearchState& state)
    : state_(state),
      block_(block),
      program_(block.graph, state,
               static_cast<double>(
                   *std::max_element(state.formulation().required.begin(),
                                     state.formulation().required.begin() + block.needs.count()))) {}

void CutBound::add_cuts_for(int cause, const std::vector<int>& needs, const std::vector<int>& down,
                            CutFinder& finder, std::vector<Cut>& cuts) const {
  std::vector<int> ends;
  for (const int need : needs) ends.insert(ends.end(), {block_.needs[need].a, block_.needs[need].b});
  sort_unique(ends);
  for (const auto& [one, other] : splits_of(ends, most_ends_split_every_way)) {
    double crossing = 0;
    for (const int need : needs) {
      const auto in_one = [&side = one](int end) {
        return std::binary_search(side.begin(), side.end(), end);
      };
      if (in_one(block_.needs[need].a) != in_one(block_.needs[need].b))
        crossing += static_cast<double>(block_.needs[need].units) / program_.unit();
    }
    auto cut = finder.cut_below(crossing, one, other, down);
    if (!cut) continue;
    cuts.push_back(plain_cut(*cut, crossing, cause));
    if ((cut = finder.cut_below(crossing, other, one, down)))
      cuts.push_back(plain_cut(*cut, crossing, cause));
  }
}

std::vector<Cut> CutBound::cuts_under(int failure, double& work) const {
  const std::vector<double>& spare = program_.spare();
  CutFinder finder(block_.graph, spare);
  std::vector<Cut> cuts;
  if (const int multiple = failure - block_.graph.vertex_count(); multiple >= 0) {
    const EdgesDown& down = block_.needs.multiple[multiple];
    add_cuts_for(block_.graph.vertex_count() + block_.graph.edge_count() + static_cast<int>(down.number),
                 down.needs, {down.edges.begin(), down.edges.end()}, finder, cuts);
  } else {
    std::vector<int> around;
    for (const auto [to, edge] : block_.graph.arcs[failure]) {
      around.push_back(edge);
      const double need = static_cast<double>(block_.needs[edge].units) / program_.unit();
      auto cut = finder.cut_below(std::max(need, spare[edge]), std::array<int, 1>{failure},
                                  std::array<int, 1>{to}, std::array<int, 1>{edge});
      if (cut)
        cuts.push_back(need >= spare[edge] ? plain_cut(*cut, need, block_.graph.element_of(edge))
                                           : matching_cut(block_.graph, *cut, edge));
    }
    add_cuts_for(failure, block_.needs.through[failure], around, finder, cuts);
  }
  work = work::sparse_entry * (finder.steps() + block_.graph.edge_count());
  return cuts;
}

bool CutBound::step() {
  std::vector<std::vector<Cut>> found(block_.graph.nodes.size() + block_.needs.multiple.size());
  std::vector<double> spent(found.size());
  state_.settings().workers.run(size_of(found), [&](int failure) {
    if (!state_.deadline().passed()) found[failure] = cuts_under(failure, spent[failure]);
  });
  std::vector<Cut> cuts;
  for (int failure = 0; failure < size_of(found); ++failure) {
    state_.charge(spent[failure]);
    std::move(found[failure].begin(), found[failure].end(), std::back_inserter(cuts));
  }
  return program_.add(std::move(cuts));
}

}  // namespace pcycle
