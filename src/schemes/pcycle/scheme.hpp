#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "cycles/objective.hpp"
#include "schemes/pcycle/order.hpp"

namespace pcycle {

/// A cycle, with what each copy of it provides.
struct Candidate {
  struct Cover {
    int need;
    int units;
  };

  SimpleCycle cycle;
  double cost = 0;
  /// What a copy restores with no choice to make, and -1 for each capacity that it takes from.
  std::vector<Cover> covers;
  /// The orders, in the catalogue, around the vertices where it has a choice of patterns.
  std::vector<int> orders;
};

using CandidatePtr = std::shared_ptr<const Candidate>;

/// Numbers the orders of a block, so that cycles with the same order share its patterns.
class Catalogue {
 public:
  explicit Catalogue(const Block& block);

  [[nodiscard]] const Block& block() const { return block_; }
  [[nodiscard]] int order_count() const { return size_of(orders_); }
  [[nodiscard]] const Order& order(int id) const { return orders_[id]; }

  CandidatePtr candidate(SimpleCycle cycle);
  /// One for each of `Block::kept`.
  [[nodiscard]] const std::vector<CandidatePtr>& kept() const { return kept_; }

 private:
  const Block& block_;
  std::deque<Order> orders_;
  std::unordered_map<std::vector<int>, int, RangeHash> ids_;
  std::vector<CandidatePtr> kept_;
};

/// Values candidates at given prices. Each order is worked out once.
class Duals {
 public:
  Duals(const Catalogue& catalogue, Prices prices, BranchingDuals branching_duals = {})
      : catalogue_(catalogue), prices_(std::move(prices)), branching_duals_(std::move(branching_duals)) {}

  /// The most valuable pattern, filled up with bypasses that have no price.
  const Pattern& pattern(int order) { return best(order).pattern; }
  double worth(int order) { return best(order).worth; }
  [[nodiscard]] double worth(const Pattern& pattern) const;
  /// Worth less cost: the negative of the reduced cost.
  double profit(const Candidate& candidate);
  [[nodiscard]] const Prices& prices() const { return prices_; }
  [[nodiscard]] int orders_valued() const { return orders_valued_; }

 private:
  struct Best {
    Pattern pattern;
    double worth = -1;
  };
  const Best& best(int order);

  const Catalogue& catalogue_;
  Prices prices_;
  BranchingDuals branching_duals_;
  std::vector<Best> best_;
  int orders_valued_ = 0;
};

}  // namespace pcycle
