#pragma once

#include <unordered_map>
#include <vector>

#include "schemes/pcycle/scheme.hpp"

namespace pcycle {

/// Cycles found earlier. Looking through them is the cheapest pricing there is.
class Pool {
 public:
  explicit Pool(Catalogue& catalogue) : catalogue_(catalogue) {}

  /// The candidate of a canonical cycle, which joins the pool if it is new.
  CandidatePtr add(const SimpleCycle& cycle);

  /// Up to `count` candidates with a profit above `least`, the most profitable first. If the pool is
  /// overfull, it also forgets the least profitable.
  std::vector<CandidatePtr> best(Duals& appraisal, int count, double least);

  /// Keeps the pool in bounds while `best` is not being called.
  void forget_oldest();

  /// What one call of `best` takes.
  [[nodiscard]] double work() const;

 private:
  Catalogue& catalogue_;
  std::vector<CandidatePtr> candidates_;
  std::unordered_map<std::vector<int>, CandidatePtr, RangeHash> by_edges_;
};

}  // namespace pcycle
