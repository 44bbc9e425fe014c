#pragma once

#include <optional>
#include <span>
#include <vector>

#include "cycles/simple_cycle.hpp"

namespace pcycle {

/// What one unit of each row is worth: the master's duals. None is negative.
using Prices = std::vector<double>;

/// What a copy earns for counting in each total, once integer search has put bounds on totals. These have
/// either sign. Empty if there are no bounds.
using BranchingDuals = std::vector<double>;

/// Drops negative prices, noise, and the prices of empty needs. Rounds the rest to a grid on which sums
/// are exact, so that equal worths compare equal.
Prices tidy_prices(const Block& block, Prices prices);

/// The worth of a cycle's best bypasses around one vertex. It knows only the segments that have a
/// price, and duals are sparse, so most terms have few ends.
class Term {
 public:
  Term(const Block& block, const Prices& prices, int via);

  [[nodiscard]] int via() const { return via_; }
  [[nodiscard]] const std::vector<int>& ends() const { return ends_; }
  /// Whether the worth depends on the order of the ends, and not only on which are on the cycle.
  [[nodiscard]] bool is_ordered() const { return many_segments_a_copy_ && ends_.size() > 2; }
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
  bool many_segments_a_copy_;
  std::vector<int> ends_;
  std::vector<double> prices_;  ///< for each pair of ends
  double ceiling_ = 0;
};

/// What any cycle is worth at given prices, in the form that the pricing algorithms search.
class CycleObjective {
 public:
  CycleObjective(const Block& block, Prices prices, const BranchingDuals& branching_duals = {});

  [[nodiscard]] const Block& block() const { return block_; }
  [[nodiscard]] const Prices& prices() const { return prices_; }
  [[nodiscard]] bool is_branch() const { return is_branch_; }
  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  /// The terms that a vertex is an end or the middle of.
  [[nodiscard]] const std::vector<int>& terms_at(int vertex) const { return terms_at_[vertex]; }

  /// A cycle earns this for each edge with both ends on it,
  [[nodiscard]] double reward(int edge) const { return reward_factor_ * prices_[edge]; }
  /// and gives this back for each edge that it runs along.
  [[nodiscard]] double forfeit(int edge) const { return forfeits_[edge]; }
  /// Every cycle earns this.
  [[nodiscard]] double constant() const { return constant_; }

  /// The dual objective: the worth of all rows, with each flow on its best route, less the profit of the
  /// kept cycles. Call it from one thread only.
  [[nodiscard]] double total() const;

  /// Not thread-safe in `scratch`, which it keeps ready for the next call.
  struct Scratch {
    std::vector<unsigned> keys;
    std::vector<int> order;
  };
  [[nodiscard]] double worth(const SimpleCycle& cycle, Scratch& scratch) const;

 private:
  const Block& block_;
  Prices prices_;
  std::vector<double> forfeits_;
  bool is_branch_;
  double reward_factor_;
  double constant_ = 0;
  mutable std::optional<double> total_;
  std::vector<Term> terms_;
  std::vector<std::vector<int>> terms_at_;
};

}  // namespace pcycle
