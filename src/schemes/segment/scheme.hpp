#pragma once

#include "schemes/arcs/packing.hpp"
#include "schemes/segment/broken_routes.hpp"
#include "schemes/segment/planner.hpp"

namespace pcycle {

/// Shen and Grover's path-segment p-cycles: a unit leaves its route anywhere before a failure, and returns
/// anywhere after it. The needs are the cuts of the routes, and the scenarios are the failures. It also
/// serves `link` and `node` where there are latency limits: a route's only stops are then those next to the
/// failure.
class SegmentScheme : public ArcScheme {
 public:
  /// The block is that of the rule `node`. On a large one, units switch only near the failure.
  SegmentScheme(const Problem& problem, Block block, Bands widths = {});

  /// Whether there is time and memory for it.
  static bool suits(const Problem& problem);

  [[nodiscard]] CycleEvaluator evaluator(const Prices& prices) const override;
  [[nodiscard]] std::unique_ptr<ArcPlanner> planner(std::span<const float> worths) const override;
  [[nodiscard]] bool is_whole() const override { return whole_; }
  [[nodiscard]] bool is_always_exact() const override { return true; }
  [[nodiscard]] int most_cycles_priced() const override;
  [[nodiscard]] Pattern best_pattern(int choice, const std::function<double(int)>& worth) const override;

 private:
  struct Served {
    BrokenRoute route;
    std::vector<StopCut> cuts;
    Recipients recipients;
    int first_need;
    /// Under a latency limit: an allowed cycle that serves it.
    std::optional<SimpleCycle> quick_cycle{};
  };
  struct Scenario {
    std::vector<int> down;
    std::vector<int> served;
  };

  [[nodiscard]] CycleEvaluator local_evaluator(const Prices& prices) const;
  [[nodiscard]] StopPairs stop_pairs_of(const Scenario& scenario) const;
  template <class Visit>
  void for_each_candidate(const IndexedCycle& cycle, const Scenario& scenario, const Served& served,
                          const Visit& visit) const;
  template <class Worth>
  void add_arcs(const IndexedCycle& cycle, const Scenario& scenario, int served, const Worth& worth,
                std::vector<WeightedArc>& arcs) const;

  [[nodiscard]] std::vector<CandidateArc> candidates(const IndexedCycle& cycle, int scenario) const override;
  [[nodiscard]] bool compete(int /*need*/, int /*other*/) const override { return true; }
  [[nodiscard]] SimpleCycle cycle_for(int need) const override;
  [[nodiscard]] const Recipients& recipients(int need) const override {
    return served_[served_by_[need]].recipients;
  }
  [[nodiscard]] std::vector<Commodity> commodities() const override;

  const Problem& problem_;
  bool is_local_ = problem_.rule.switches == Rule::Switches::beside_failure;
  bool whole_ = true;
  std::vector<Served> served_;
  std::vector<int> served_by_;  ///< for each need
  std::vector<Scenario> scenarios_;
  std::vector<StopPairs> stop_pairs_;  ///< for each scenario
};

}  // namespace pcycle
