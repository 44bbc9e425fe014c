#pragma once

#include "schemes/arcs/packing.hpp"

namespace pcycle {

/// Kodian and Grover's failure-independent path-protecting p-cycles: a unit has one arc between its ends,
/// whatever fails. A need is a working path, and there is one scenario. A pattern is an independent set: two
/// arcs are rivals if they share an edge and one failure cuts both their paths.
class PathScheme : public ArcScheme {
 public:
  struct WorkingPath {
    VertexId source;
    VertexId target;
    /// The elements that its backup avoids.
    std::vector<int> barred;
    /// Those that cut it, sorted: elements, and after them the groups.
    std::vector<int> failures;
    SimpleCycle cycle;
    Recipients recipients;
    /// Of its backup.
    Length longest = any_length;

    /// Shows each arc of a cycle that can be its backup.
    template <class Visit>
    void for_each_arc(const IndexedCycle& around, const Visit& visit) const {
      if (!around.has(source) || !around.has(target)) return;
      const auto [low, high] = std::minmax({around.mark(source), around.mark(target)});
      int inside = 0;
      int outside = 0;
      for (const int element : barred) {
        const int mark = around.mark(element);
        inside += mark > low && mark < high ? 1 : 0;
        outside += mark != off_cycle && (mark < low || mark > high) ? 1 : 0;
      }
      const auto offer = [&](Stretch arc) {
        if (longest == any_length || around.length_of(arc) <= longest) visit(arc);
      };
      if (inside == 0) offer(around.between_marks(low, high));
      if (outside == 0) offer(around.between_marks(high, low));
    }
  };

  /// It protects the demands that have a backup in the block.
  PathScheme(const Problem& problem, Block block, Bands widths = {});

  [[nodiscard]] CycleEvaluator evaluator(const Prices& prices) const override;
  [[nodiscard]] std::unique_ptr<ArcPlanner> planner(std::span<const float> worths) const override;
  [[nodiscard]] bool is_always_exact() const override { return false; }
  [[nodiscard]] int most_cycles_priced() const override;
  [[nodiscard]] Pattern best_pattern(int choice, const std::function<double(int)>& worth) const override;
  void remember(const Column& column, const Pattern& pattern) override;

 private:
  void add_arcs(const IndexedCycle& cycle, int need, double worth, std::vector<WeightedArc>& arcs) const;
  CycleValue choose(const IndexedCycle& cycle, std::vector<WeightedArc>& arcs, double enough,
                    double most_steps) const;

  [[nodiscard]] std::vector<CandidateArc> candidates(const IndexedCycle& cycle, int scenario) const override;
  [[nodiscard]] bool compete(int need, int other) const override;
  [[nodiscard]] SimpleCycle cycle_for(int need) const override { return paths_[need].cycle; }
  [[nodiscard]] const Recipients& recipients(int need) const override { return paths_[need].recipients; }
  [[nodiscard]] std::vector<Commodity> commodities() const override;

  std::vector<WorkingPath> paths_;
  std::vector<std::vector<std::pair<VertexId, int>>> paths_from_;  ///< each vertex: their targets and needs
  int failure_count_;
  std::unordered_map<int, std::vector<Pattern>> remembered_;  ///< by choice
};

}  // namespace pcycle
