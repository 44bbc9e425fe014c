#pragma once

#include <set>
#include <vector>

#include "colgen/state.hpp"
#include "cycles/graph.hpp"
#include "lp/simplex.hpp"

namespace pcycle {

/// What the spare units of any design must meet: with these weights on the edges, they come to `units`.
struct Cut {
  std::vector<std::pair<int, double>> weights;
  double units = 0;

  bool operator<(const Cut& other) const {
    return std::tie(units, weights) < std::tie(other.units, other.weights);
  }
};

/// Of the edges of a cut once `matched` is down: a cycle that crosses a cut must cross back.
Cut matching_cut(const std::vector<int>& edges, int matched);

/// The cheapest spare units that meet some cuts. That is a bound that needs no pricing.
class CutProgram {
 public:
  /// Cuts and spare units count in multiples of `unit`, for the LP's tolerances.
  CutProgram(const Graph& graph, SearchState& state, double unit);

  /// Solves with those of the cuts that are new, and raises the bound. False if none is, or time ran out.
  bool add(std::vector<Cut> cuts);

  [[nodiscard]] const std::vector<double>& spare() const { return spare_; }
  [[nodiscard]] double unit() const { return unit_; }

 private:
  void raise_bound();

  const Graph& graph_;
  SearchState& state_;
  double unit_;
  /// The dual LP, with a row for each edge and a column for each cut: it grows by columns, as the master
  /// does.
  lp::Simplex simplex_;
  std::set<Cut> known_;
  std::vector<const Cut*> cuts_;
  std::vector<double> spare_;
};

}  // namespace pcycle
