#pragma once

#include <span>
#include <vector>

#include "cycles/simple_cycle.hpp"

namespace pcycle {

/// The worth of a cycle's best arcs that avoid some *obstacles*: a failed vertex, or failed edges. It knows
/// only the pairs of ends that have a price, and duals are sparse, so most terms have few ends.
class Term {
 public:
  /// What an arc between two ends earns.
  struct Pair {
    int a;
    int b;
    double price;
  };

  /// A cycle gives any arcs that share no edge if `many_pairs`, and else the arcs of one pair. The obstacles
  /// are elements of the graph.
  Term(std::vector<int> obstacles, std::span<const Pair> pairs, bool many_pairs);

  [[nodiscard]] const std::vector<int>& obstacles() const { return obstacles_; }
  [[nodiscard]] const std::vector<int>& ends() const { return ends_; }
  /// Whether the worth depends on the order of the ends, and not only on which are on the cycle.
  [[nodiscard]] bool is_ordered() const { return many_pairs_ && ends_.size() + obstacles_.size() > 3; }
  /// No cycle gets more.
  [[nodiscard]] double ceiling() const { return ceiling_; }

  /// `stops` are what a cycle meets, once round: places in `ends()`, and `obstacle()` for each obstacle. They
  /// may be left rotated.
  [[nodiscard]] double worth(std::span<int> stops) const;
  [[nodiscard]] int obstacle() const { return size_of(ends_); }

  /// The same for a cycle given by its elements' `keys`, which rise along it, modulo 2^32, and are `absent`
  /// off it.
  [[nodiscard]] double worth_at(std::span<const unsigned> keys, std::vector<int>& scratch) const;
  static constexpr unsigned absent = ~0U;

 private:
  [[nodiscard]] double price(int a, int b) const { return prices_[a * ends_.size() + b]; }
  /// `order` lists ends from an obstacle on if the cycle `is_cut`.
  [[nodiscard]] double worth_of_ends(std::span<const int> order, bool is_cut) const;
  [[nodiscard]] double best_chain(std::span<const int> order, int first, int stops) const;

  std::vector<int> obstacles_;
  bool many_pairs_;
  std::vector<int> ends_;
  std::vector<double> prices_;  ///< for each pair of ends
  double ceiling_ = 0;
};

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
