#pragma once

#include <array>

#include "schemes/arcs/arc_scheme.hpp"
#include "schemes/arcs/planner.hpp"

namespace pcycle {

/// What an arc between two stops can serve under one failure, whatever the cycle.
class StopPairs {
 public:
  struct Offer {
    VertexId a;
    VertexId b;
    NeedSet needs;
    Length longest = any_length;
  };

  StopPairs(const Graph& graph, std::vector<int> down, const std::vector<Offer>& offers);

 private:
  friend class SegmentPlanner;

  std::vector<int> down_;
  /// Sorted, if just one edge fails. Every route stops there, so no arc need pass one.
  std::vector<VertexId> ends_of_edge_;
  /// Those that most offers name come first.
  std::vector<VertexId> stops_;
  /// For each vertex its place among the stops, or -1.
  std::vector<std::int16_t> places_;
  /// Two places, the lower first, and the end of their run in `offers_`.
  struct Pair {
    int a;
    int b;
    int end;
  };
  std::vector<Pair> pairs_;
  std::vector<int> pair_of_;  ///< for each two places
  std::vector<NeedSet> offers_;
  /// For each offer, the longest arc that will do, falling within a pair. Empty if any will do for all.
  std::vector<Length> longest_;
};

/// Goes once round the cycle with a dynamic program, over a table of what an arc between two stops is worth.
/// That is exact if the failure cuts the cycle. Else the cycle is opened at a stop, which no arc can then
/// pass. It tries the stop that most offers name, and the ends of the worthiest arc.
class SegmentPlanner : public ArcPlanner {
 public:
  /// It refers to both.
  SegmentPlanner(const std::vector<StopPairs>& scenarios, std::span<const float> worths);

  void refresh(int scenario, Effort& effort) override;
  [[nodiscard]] Pattern pattern(const PlacedCycle& cycle, int scenario, const Pattern& start,
                                Effort& effort) const override;
  [[nodiscard]] double value(const PlacedCycle& cycle, Pattern& start, Effort& effort) const override;

 private:
  struct Table {
    /// For each two places, the worth of an arc that is short enough for all offers.
    std::vector<float> worths;
    /// As in `StopPairs`, but only for the stops where some arc has a worth.
    std::vector<std::int16_t> places;
    bool has_worth = false;
    /// Under latency limits: each offer that is worth more than those which allow longer arcs, as its longest
    /// arc and its worth; and where each pair's begin.
    std::vector<std::pair<Length, float>> steps{};
    std::vector<int> first_steps{};
  };
  struct Round;

  [[nodiscard]] std::pair<float, const NeedSet*> best_offer(const StopPairs& stops, int pair,
                                                            Length arc) const;
  [[nodiscard]] float worth_of(int scenario, const Round& round, int from, int to) const;
  void go_round(const PlacedCycle& cycle, int scenario, std::span<const int> cuts, Round& round,
                Effort& effort) const;
  [[nodiscard]] std::array<VertexId, 2> ends_of_best_arc(const Round& round, int scenario) const;
  const Round& best_round(const PlacedCycle& cycle, int scenario, Effort& effort) const;

  const std::vector<StopPairs>& scenarios_;
  std::span<const float> worths_;
  std::vector<Table> tables_;
};

}  // namespace pcycle
