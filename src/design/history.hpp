#pragma once

#include <cmath>
#include <vector>

#include "pcycle/design.hpp"

namespace pcycle {

/// The improvements of a search, thinned to what a plot can show.
class History {
 public:
  void note(Milestone now) {
    constexpr double ticks_a_second = 1e5;
    constexpr double spacing = 1.04;
    now.effort = std::round(now.effort * ticks_a_second) / ticks_a_second;
    const std::size_t size = milestones_.size();
    const bool same =
        size > 0 && milestones_.back().cost == now.cost && milestones_.back().lower_bound == now.lower_bound;
    if (same) return;
    if (size > 1 && milestones_.back().effort <= spacing * milestones_[size - 2].effort)
      milestones_.pop_back();
    milestones_.push_back(now);
  }

  [[nodiscard]] const std::vector<Milestone>& milestones() const { return milestones_; }

 private:
  std::vector<Milestone> milestones_;
};

}  // namespace pcycle
