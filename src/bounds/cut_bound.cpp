#include "schemes/pcycle/cut_bound.hpp"

#include <array>

#include "base/work.hpp"

namespace pcycle {
namespace {

/// With more ends than this in one failure, only single ends are split from the rest.
constexpr int most_ends_split_every_way = 6;

/// The ways to split the ends of one failure's needs in two.
std::vector<std::array<std::vector<int>, 2>> splits_of(const Block& block, const std::vector<int>& needs) {
  std::vector<int> ends;
  for (const int need : needs) ends.insert(ends.end(), {block.needs[need].a, block.needs[need].b});
  sort_unique(ends);
  const bool every_way = size_of(ends) <= most_ends_split_every_way;
  const int count = ends.empty() ? 0 : (every_way ? (1 << (size_of(ends) - 1)) - 1 : size_of(ends));
  std::vector<std::array<std::vector<int>, 2>> splits(count);
  for (int split = 0; split < count; ++split) {
    for (int i = 0; i < size_of(ends); ++i) {
      const bool first_side = every_way ? (((split + 1) >> i) & 1) != 0 : i == split;
      splits[split][first_side ? 0 : 1].push_back(ends[i]);
    }
  }
  return splits;
}

}  // namespace

CutBound::CutBound(const Block& block, SearchState& state)
    : state_(state),
      block_(block),
      unit_(static_cast<double>(*std::max_element(
          state.formulation().required.begin(), state.formulation().required.begin() + block.needs.count()))),
      spare_(block_.graph.edges.size()) {
  std::vector<lp::Row> rows;
  for (const auto& edge : block_.graph.edges) rows.push_back({-lp::infinity, edge.cost});
  simplex_.add_rows(rows);
}

void CutBound::add_cuts_for(const std::vector<int>& needs, const std::vector<int>& down, CutFinder& finder,
                            std::vector<Cut>& cuts) const {
  for (const auto& [one, other] : splits_of(block_, needs)) {
    double crossing = 0;
    for (const int need : needs) {
      const auto in_one = [&side = one](int end) {
        return std::binary_search(side.begin(), side.end(), end);
      };
      if (in_one(block_.needs[need].a) != in_one(block_.needs[need].b))
        crossing += static_cast<double>(block_.needs[need].units) / unit_;
    }
    auto cut = finder.cut_below(crossing, one, other, down);
    if (!cut) continue;
    cuts.push_back({std::move(*cut), crossing});
    if ((cut = finder.cut_below(crossing, other, one, down))) cuts.push_back({std::move(*cut), crossing});
  }
}

std::vector<CutBound::Cut> CutBound::cuts_under(int failure, double& work) const {
  CutFinder finder(block_.graph, spare_);
  std::vector<Cut> cuts;
  if (const int multiple = failure - block_.graph.vertex_count(); multiple >= 0) {
    const EdgesDown& down = block_.needs.multiple[multiple];
    add_cuts_for(down.needs, {down.edges.begin(), down.edges.end()}, finder, cuts);
  } else {
    std::vector<int> around;
    for (const auto [to, edge] : block_.graph.arcs[failure]) {
      around.push_back(edge);
      const double need = static_cast<double>(block_.needs[edge].units) / unit_;
      auto cut = finder.cut_below(std::max(need, spare_[edge]), std::array<int, 1>{failure},
                                  std::array<int, 1>{to}, std::array<int, 1>{edge});
      if (cut)
        cuts.push_back(need >= spare_[edge] ? Cut{std::move(*cut), need} : Cut{std::move(*cut), 0, edge});
    }
    add_cuts_for(block_.needs.through[failure], around, finder, cuts);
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
  std::vector<lp::Column> columns;
  for (int failure = 0; failure < size_of(found); ++failure) {
    state_.charge(spent[failure]);
    for (Cut& cut : found[failure]) {
      if (!known_.insert(cut).second) continue;
      lp::Column& column = columns.emplace_back(lp::Column{-cut.units});
      for (const int edge : cut.edges) column.entries.push_back({edge, 1});
      if (cut.matched >= 0) column.entries.push_back({cut.matched, -1});
      cuts_.push_back(std::move(cut));
    }
  }
  if (columns.empty()) return false;
  simplex_.add_columns(columns);
  const double before = simplex_.work();
  const bool optimal = simplex_.solve(state_.deadline()) == lp::Simplex::Status::optimal;
  state_.charge(simplex_.work() - before);
  if (!optimal) return false;
  for (int edge = 0; edge < block_.graph.edge_count(); ++edge)
    spare_[edge] = std::max(0.0, -simplex_.duals()[edge]);
  raise_bound();
  return true;
}

/// Any weights on the cuts give a bound, once it is corrected for the edges that they overcharge.
void CutBound::raise_bound() {
  double total = 0;
  std::vector<double> charged(block_.graph.edges.size());
  for (std::size_t i = 0; i < cuts_.size(); ++i) {
    const double weight = std::max(0.0, simplex_.values()[i]);
    total += weight * cuts_[i].units * unit_;
    for (const int edge : cuts_[i].edges) charged[edge] += weight;
    if (cuts_[i].matched >= 0) charged[cuts_[i].matched] -= weight;
  }
  double excess = 0;
  for (int edge = 0; edge < block_.graph.edge_count(); ++edge)
    excess += std::max(0.0, charged[edge] - block_.graph.edges[edge].cost);
  // Kept copies are not among `most_copies`.
  double copies = state_.most_copies();
  for (const KeptCycle& kept : block_.kept) copies += static_cast<double>(kept.copies);
  state_.raise_bound(block_.routes.usual_cost + total - excess * copies, Evidence::relaxation);
}

}  // namespace pcycle
