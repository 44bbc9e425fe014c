#pragma once

#include <queue>
#include <vector>

#include "colgen/master/master.hpp"
#include "colgen/pricer.hpp"

namespace pcycle {

/// Branch and price on the totals. A bound on a total only changes what a column earns for counting in it, so
/// pricing stays exact in every branch, and each branch's bound is worked out from its prices alone.
/// Where all totals are whole, the tree dives for a solution; such a leaf keeps its bound.
class BranchAndPrice {
 public:
  BranchAndPrice(Master root, SearchState& state, Pool& pool, Pricer& pricer);

  /// Whether a branch is left that might hold a better solution.
  [[nodiscard]] bool is_open() const { return !open_.empty() && open_.top().bound < state_.cost(); }

  /// Solves the branch with the lowest bound.
  void step();

 private:
  struct Branch {
    double bound = 0;
    /// Among equal bounds the shallowest goes first: a bound rises only when all such branches are done.
    double priority = 0;
    /// A later entry for a total replaces an earlier.
    std::vector<std::pair<int, lp::Row>> limits;

    bool operator<(const Branch& other) const {
      return bound != other.bound ? bound > other.bound : priority < other.priority;
    }
  };

  void enter(const Branch& branch);
  bool tighten(Branch& branch);
  void split(const Branch& branch);

  Master master_;
  SearchState& state_;
  Pool& pool_;
  Pricer& pricer_;
  Random random_;
  std::priority_queue<Branch> open_;
  double lowest_leaf_ = lp::infinity;
};

}  // namespace pcycle
