#pragma once

#include <memory>
#include <vector>

#include "schemes/bounds/cut_program.hpp"

namespace pcycle {

/// Units that must get from any vertex of one set to any of another.
struct Commodity {
  std::vector<VertexId> from;
  std::vector<VertexId> to;
  Units units = 0;
  /// The elements of the graph that its paths must avoid, beside those that have failed.
  std::vector<int> barred{};
};

/// What must be rerouted when some elements of a graph fail.
struct Rerouting {
  std::vector<int> down;
  std::vector<Commodity> commodities;
};

/// The least spare capacity on which each failure's traffic could take any paths at all. It is found by
/// Benders' method: whatever lengths the edges are given, the spare units must be as long in all as the
/// commodities' shortest paths. An LP for each failure suggests the lengths, and need not be right.
class FlowBound : public Search {
 public:
  /// `start` is the spare units of some design. Each commodity has a path.
  FlowBound(const Graph& graph, std::vector<Rerouting> failures, const std::vector<double>& start,
            bool of_cycles, SearchState& state);
  ~FlowBound() override;

  bool step() override;

 private:
  class Flow;

  [[nodiscard]] std::vector<Cut> matching_cuts() const;

  const Graph& graph_;
  SearchState& state_;
  bool of_cycles_;
  CutProgram program_;
  std::vector<std::unique_ptr<Flow>> flows_;
  /// Spare units that are enough. Cuts are sought halfway to them, which keeps the program from swinging.
  std::vector<double> enough_;
  int next_ = 0;
  int quiet_ = 0;  ///< failures in a row that gave no cut
};

}  // namespace pcycle
