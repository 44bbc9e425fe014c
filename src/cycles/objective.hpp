#pragma once

#include <span>
#include <vector>

#include "cycles/simple_cycle.hpp"

namespace pcycle {

/// The worth of a cycle's best arcs that avoid one vertex. It knows only the pairs of ends that have a
/// price, and duals are sparse, so most terms have few ends.
class Term {
 public:
  /// What an arc between two ends earns.
  struct Pair {
    int a;
    int b;
    double price;
  };

  /// A cycle gives any arcs that share no edge if `many_pairs`, and else the arcs of one pair.
  Term(int via, std::span<const Pair> pairs, bool many_pairs);

  [[nodiscard]] int via() const { return via_; }
  [[nodiscard]] const std::vector<int>& ends() const { return ends_; }
  /// Whether the worth depends on the order of the ends, and not only on which are on the cycle.
  [[nodiscard]] bool is_ordered() const { return many_pairs_ && ends_.size() > 2; }
  /// No cycle gets more.
  [[nodiscard]] double ceiling() const { return ceiling_; }

  /// `order` lists places in `ends()` as the cycle meets them, from `via` if that is on the cycle.
  [[nodiscard]] double worth(std::span<const int> order, bool on_cycle) const;

  /// The same for a cycle given by `keys`, which rise along it, modulo 2^32, and are `absent` off it.
  [[nodiscard]] double worth_at(std::span<const unsigned> keys, std::vector<int>& scratch) const;
  static constexpr unsigned absent = ~0U;

 private:
  [[nodiscard]] double price(int a, int b) const { return prices_[a * ends_.size() + b]; }
  [[nodiscard]] double best_chain(std::span<const int> order, int first, int stops) const;

  int via_;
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
  /// The terms that a vertex is an end or the middle of.
  [[nodiscard]] const std::vector<int>& terms_at(int vertex) const { return terms_at_[vertex]; }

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
};

}  // namespace pcycle
