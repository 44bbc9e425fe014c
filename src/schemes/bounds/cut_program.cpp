#include "schemes/bounds/cut_program.hpp"

namespace pcycle {

Cut matching_cut(const Graph& graph, const std::vector<int>& edges, EdgeId matched) {
  Cut cut{{}, 0, graph.element_of(matched)};
  for (const int edge : edges) cut.weights.emplace_back(edge, 1);
  cut.weights.emplace_back(matched, -1);
  return cut;
}

CutProgram::CutProgram(const Graph& graph, SearchState& state, double unit)
    : graph_(graph), state_(state), unit_(unit), spare_(graph.edges.size()) {
  std::vector<lp::Row> rows;
  for (const auto& edge : graph.edges) rows.push_back({-lp::infinity, edge.cost});
  simplex_.add_rows(rows);
}

bool CutProgram::add(std::vector<Cut> cuts) {
  std::vector<lp::Column> columns;
  for (Cut& offered : cuts) {
    const auto [cut, fresh] = known_.insert(std::move(offered));
    if (!fresh) continue;
    cuts_.push_back(&*cut);
    lp::Column& column = columns.emplace_back(lp::Column{-cut->units});
    for (const auto& [edge, weight] : cut->weights) column.entries.push_back({edge, weight});
  }
  if (columns.empty()) return false;
  simplex_.add_columns(columns);
  const double before = simplex_.work();
  const bool optimal = simplex_.solve(state_.deadline()) == lp::Simplex::Status::optimal;
  state_.charge(simplex_.work() - before);
  if (!optimal) return false;
  for (int edge = 0; edge < graph_.edge_count(); ++edge)
    spare_[edge] = std::max(0.0, -simplex_.duals()[edge]);
  raise_bound();
  return true;
}

/// Any multiples of the cuts give a bound, once it is corrected for the edges that they overcharge.
void CutProgram::raise_bound() {
  CutWitness witness;
  double total = 0;
  std::vector<double> charged(graph_.edges.size());
  for (std::size_t i = 0; i < cuts_.size(); ++i) {
    const double multiple = std::max(0.0, simplex_.values()[i]);
    if (multiple == 0) continue;
    Cut& cut = witness.cuts.emplace_back(*cuts_[i]);
    total += cut.units *= multiple * unit_;
    for (auto& [edge, weight] : cut.weights) charged[edge] += weight *= multiple;
  }
  double excess = 0;
  for (int edge = 0; edge < graph_.edge_count(); ++edge)
    excess += std::max(0.0, charged[edge] - graph_.edges[edge].cost);
  const Formulation& formulation = state_.formulation();
  double copies = state_.most_copies();
  for (const auto& kept : formulation.kept) copies += static_cast<double>(kept.copies);
  witness.bound = formulation.working_cost + total - excess * copies;
  state_.raise_bound(witness.bound, Evidence::relaxation);
  if (witness.bound > state_.cut_witness().bound) state_.cut_witness() = std::move(witness);
}

}  // namespace pcycle
