#pragma once

#include <optional>
#include <vector>

#include "colgen/integer/shortlist.hpp"
#include "colgen/pool.hpp"
#include "colgen/state.hpp"
#include "cycles/frontier/search.hpp"

namespace pcycle {

/// Finds profitable cycles, in levels from cheap to exact. Whenever a level turns out to have been exact
/// it raises the block's bound; nothing else here does.
class Pricer {
 public:
  enum class Level {
    quick,  ///< a little annealing
    usual,  ///< annealing, and a narrow frontier search while frontier searches are within their share of the
            ///< work
    thorough,  ///< a wider frontier search as well
  };

  struct Found {
    std::vector<CandidatePtr> candidates;
    /// The bound that would follow if no cycle were better than these. It proves nothing.
    double estimate = 0;
    /// Whether more than annealing took part, which makes the estimate a good one.
    bool trusted = false;
    /// After exact pricing: no cycle's worth exceeds the markup times its cost by more, among the cycles
    /// that can be in a solution that costs less than `valid_below`.
    double excess = std::numeric_limits<double>::infinity();
    double valid_below = std::numeric_limits<double>::infinity();

    [[nodiscard]] bool is_exact() const { return excess < std::numeric_limits<double>::infinity(); }
  };

  Pricer(SearchState& state, Pool& pool);

  /// Anneals from the cycles of `starts`.
  Found search(const CycleObjective& valuation, const Fractional& starts, Level level);

  /// Exact pricing, which may take about `work_limit`. `markup` is a guess at the greatest ratio of
  /// worth to cost; the nearer from above, the better the bound. Nothing if it could not be done.
  std::optional<Found> prove(const CycleObjective& valuation, double markup, double work_limit);

  /// Exact pricing for solutions that cost less than `cost`: from the shortlist if that reaches so far.
  std::optional<Found> prove_below(const CycleObjective& valuation, double cost, double work_limit);

  /// Call it only if `can_list`.
  const Shortlist& make_shortlist(Prices prices) { return shortlist_.emplace(state_, std::move(prices)); }

  /// Builds the diagram, if the block is narrow enough. Until then there is only annealing.
  void prepare_proofs();
  [[nodiscard]] bool can_prove() const { return diagram_ || holds_all_cycles(); }
  /// Whether the cycles are so few that every search simply values them all.
  [[nodiscard]] bool holds_all_cycles() const { return holds_all_cycles_; }
  /// Whether there are few enough cycles to walk through them all.
  [[nodiscard]] bool can_list() const;
  /// What that walk would take, or 0 if it is not to be made.
  [[nodiscard]] double listing_work() const;

 private:
  Found search_frontier(const CycleObjective& valuation, const FrontierOptions& options);
  Found scan_all(const CycleObjective& valuation);
  std::optional<Found> walk_all(const CycleObjective& valuation);
  std::vector<SimpleCycle> anneal(const CycleObjective& valuation,
                                  const std::vector<const SimpleCycle*>& starts);
  Found adopt(const CycleObjective& valuation, const std::vector<SimpleCycle>& cycles,
              std::optional<double> excess = {}, double markup = 1);

  SearchState& state_;
  Pool& pool_;
  Random random_;
  std::optional<Diagram> diagram_;
  std::vector<SimpleCycle> all_cycles_;
  bool holds_all_cycles_ = false;
  double cycle_count_ = std::numeric_limits<double>::infinity();  ///< or somewhat fewer
  std::optional<Shortlist> shortlist_;
  double sweep_work_ = 0;
};

}  // namespace pcycle
