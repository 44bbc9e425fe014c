#pragma once

#include <map>

#include "colgen/solution.hpp"

namespace pcycle {

/// A solution says only how many copies with each choice give each pattern. This tells which copies do.
class UseStock {
 public:
  explicit UseStock(const Solution& solution) {
    for (const Solution::Use& use : solution.uses) left_[use.choice].push_back(use);
  }

  /// Calls `give(pattern, first_copy, count)` for those that one column's copies take.
  template <class Give>
  void hand_out(int choice, Units copies, const Give& give) {
    Units taken = 0;
    for (Solution::Use& use : left_[choice]) {
      const Units count = std::min(copies - taken, use.count);
      if (count > 0 && !use.pattern.empty()) give(use.pattern, taken, count);
      taken += count;
      use.count -= count;
    }
  }

 private:
  std::map<int, std::vector<Solution::Use>> left_;
};

}  // namespace pcycle
