#pragma once

#include <set>
#include <vector>

#include "colgen/state.hpp"
#include "lp/simplex.hpp"
#include "problem/block.hpp"
#include "schemes/pcycle/min_cut.hpp"

namespace pcycle {

/// A bound that needs no pricing, and so is there for blocks of any width. Whatever the cycles, the spare
/// units that survive in a cut must carry all that a failure sends across it. This is the LP over the
/// spare units of each edge, with such cuts added as they are found to be too small.
class CutBound : public Search {
 public:
  CutBound(const Block& block, SearchState& state);

  /// Adds the violated cuts, solves, and raises the bound. Returns false when none is left.
  bool step() override;

 private:
  /// The spare units on `edges` are at least `units`, or at least those on `matched`, if that is an edge:
  /// a cycle that crosses a cut must cross back.
  struct Cut {
    std::vector<int> edges;
    double units = 0;
    int matched = -1;
    auto operator<=>(const Cut&) const = default;
  };

  /// `failure` is as in an `Order`. A vertex stands for its edges' failures too.
  [[nodiscard]] std::vector<Cut> cuts_under(int failure, double& work) const;
  void add_cuts_for(const std::vector<int>& needs, const std::vector<int>& down, CutFinder& finder,
                    std::vector<Cut>& cuts) const;
  void raise_bound();

  SearchState& state_;
  const Block& block_;
  double unit_;  ///< needs are divided by this, for the LP's tolerances
  /// The dual LP, with a row for each edge and a column for each cut: it grows by columns, as the master
  /// does.
  lp::Simplex simplex_;
  std::vector<Cut> cuts_;
  std::set<Cut> known_;
  std::vector<double> spare_;
};

}  // namespace pcycle
