#pragma once

#include <vector>

#include "cycles/simple_cycle.hpp"
#include "cycles/term.hpp"

namespace pcycle {

/// What any cycle is worth, in the form that the searches take. A scheme makes one from its duals.
class CycleObjective {
 public:
  /// `rewards` and `forfeits` are by edge.
  CycleObjective(const Graph& graph, std::vector<double> rewards, std::vector<double> forfeits,
                 double constant, std::vector<Term> terms);

  [[nodiscard]] const Graph& graph() const { return graph_; }
  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  /// The terms that an element is an end or an obstacle of.
  [[nodiscard]] const std::vector<int>& terms_at(int element) const { return terms_at_[element]; }
  /// Whether some edge is an obstacle. Only then do edges need keys.
  [[nodiscard]] bool has_failed_edges() const { return has_failed_edges_; }
  [[nodiscard]] int key_count() const {
    return graph_.vertex_count() + (has_failed_edges_ ? graph_.edge_count() : 0);
  }

  /// A cycle earns this for each edge with both ends on it,
  [[nodiscard]] double reward(int edge) const { return rewards_[edge]; }
  /// and gives this back for each edge that it runs along.
  [[nodiscard]] double forfeit(int edge) const { return forfeits_[edge]; }
  /// Every cycle earns this.
  [[nodiscard]] double constant() const { return constant_; }

  /// Working space for `worth`, one for each thread.
  struct Scratch {
    std::vector<unsigned> keys;
    std::vector<int> order;
  };
  [[nodiscard]] double worth(const SimpleCycle& cycle, Scratch& scratch) const;

 private:
  const Graph& graph_;
  std::vector<double> rewards_;
  std::vector<double> forfeits_;
  double constant_;
  std::vector<Term> terms_;
  std::vector<std::vector<int>> terms_at_;
  bool has_failed_edges_ = false;
};

}  // namespace pcycle
