#pragma once

#include <set>
#include <vector>

#include "colgen/state.hpp"
#include "cycles/graph.hpp"
#include "lp/simplex.hpp"

namespace pcycle {

// A `Cut` has weights on the edges' spare units. Its cause is the element that fails, or after those a
// failure of several links.

/// A cycle that crosses a cut must cross back, so the other `edges` of a cut have at least as many spare
/// units as `matched`.
Cut matching_cut(const Graph& graph, const std::vector<int>& edges, EdgeId matched);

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
  struct Before {
    bool operator()(const Cut& a, const Cut& b) const {
      return std::tie(a.units, a.weights) < std::tie(b.units, b.weights);
    }
  };

  void raise_bound();

  const Graph& graph_;
  SearchState& state_;
  double unit_;
  /// The dual LP, with a row for each edge and a column for each cut: it grows by columns, as the master
  /// does.
  lp::Simplex simplex_;
  std::set<Cut, Before> known_;
  std::vector<const Cut*> cuts_;
  std::vector<double> spare_;
};

}  // namespace pcycle
