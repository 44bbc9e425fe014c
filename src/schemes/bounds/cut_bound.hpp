#pragma once

#include <vector>

#include "problem/block.hpp"
#include "schemes/bounds/cut_program.hpp"
#include "schemes/bounds/min_cut.hpp"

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
  /// `failure` is as in an `Order`. A vertex stands for its edges' failures too.
  [[nodiscard]] std::vector<Cut> cuts_under(int failure, double& work) const;
  void add_cuts_for(int cause, const std::vector<int>& needs, const std::vector<int>& down, CutFinder& finder,
                    std::vector<Cut>& cuts) const;

  SearchState& state_;
  const Block& block_;
  CutProgram program_;
};

}  // namespace pcycle
