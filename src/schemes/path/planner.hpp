#pragma once

#include "schemes/arcs/planner.hpp"
#include "schemes/path/scheme.hpp"

namespace pcycle {

/// Looks for a heavy independent set of arcs by local search. An arc enters if it outweighs its chosen
/// rivals, which then leave. Where none does, one is forced in, and that is undone unless it leads to a gain.
class PathPlanner : public ArcPlanner {
 public:
  /// It refers to the paths and the worths.
  PathPlanner(const std::vector<PathScheme::WorkingPath>& paths, int failure_count,
              std::span<const float> worths);

  [[nodiscard]] Pattern pattern(const PlacedCycle& cycle, int scenario, const Pattern& start,
                                Effort& effort) const override;
  [[nodiscard]] double value(const PlacedCycle& cycle, Pattern& start, Effort& effort) const override;
  void refresh(int scenario, Effort& effort) override;

 private:
  class Choice;

  [[nodiscard]] Pattern search(const PlacedCycle& cycle, const Pattern& start, int kicks,
                               Effort& effort) const;

  const std::vector<PathScheme::WorkingPath>& paths_;
  std::span<const float> worths_;
  /// A bit for each failure that cuts a path, in `words_` words for each.
  int words_;
  std::vector<std::uint32_t> failures_;
  /// The needs that had some worth at the last refresh.
  std::vector<int> wanted_;
  float greatest_worth_ = 0;
};

}  // namespace pcycle
