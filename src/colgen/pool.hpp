#pragma once

#include <unordered_map>
#include <vector>

#include "colgen/duals.hpp"

namespace pcycle {

/// Columns found earlier. Looking through them is the cheapest pricing there is.
class Pool {
 public:
  explicit Pool(Scheme& scheme) : scheme_(scheme) {}

  /// The column joins the pool if it is new.
  ColumnPtr add(const Key& key);

  /// Up to `count` columns with a profit above `least`, the most profitable first. If the pool is
  /// overfull, it also forgets the least profitable.
  std::vector<ColumnPtr> best(const Duals& duals, int count, double least);

  /// What one call of `best` takes.
  [[nodiscard]] double work() const;

 private:
  Scheme& scheme_;
  std::vector<ColumnPtr> columns_;
  std::unordered_map<std::vector<int>, ColumnPtr, RangeHash> by_key_;
};

}  // namespace pcycle
