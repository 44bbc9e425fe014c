#pragma once

#include <optional>
#include <vector>

#include "colgen/integer/shortlist.hpp"
#include "colgen/pool.hpp"
#include "colgen/state.hpp"
#include "cycles/frontier/search.hpp"

namespace pcycle {

/// Finds profitable rings, in levels from cheap to exact. Whenever a level turns out to have been exact
/// it raises the block's bound; nothing else here does.
class Pricer {
 public:
  enum class Level {
    quick,     ///< a little annealing
    usual,     ///< annealing, and a narrow sweep while sweeps are within their share of the work
    thorough,  ///< a wider sweep as well
  };

  struct Found {
    std::vector<CandidatePtr> candidates;
    /// The bound that would follow if no ring were better than these. It proves nothing.
    double estimate = 0;
    /// Whether more than annealing took part, which makes the estimate a good one.
    bool swept = false;
    /// After exact pricing: no ring's worth exceeds the markup times its cost by more, among the rings
    /// that can be in a plan that costs less than `valid_below`.
    double excess = std::numeric_limits<double>::infinity();
    double valid_below = std::numeric_limits<double>::infinity();

    [[nodiscard]] bool is_exact() const { return excess < std::numeric_limits<double>::infinity(); }
  };

  Pricer(Standing& standing, Pool& pool);

  /// Anneals from the rings of `starts`.
  Found search(const Valuation& valuation, const Mix& starts, Level level);

  /// Exact pricing, which may take about `work_limit`. `markup` is a guess at the greatest ratio of
  /// worth to cost; the nearer from above, the better the bound. Nothing if it could not be done.
  std::optional<Found> prove(const Valuation& valuation, double markup, double work_limit);

  /// Exact pricing for plans that cost less than `cost`: from the shortlist if that reaches so far.
  std::optional<Found> prove_below(const Valuation& valuation, double cost, double work_limit);

  /// Call it only if `can_list`.
  const Shortlist& make_shortlist(Prices prices) { return shortlist_.emplace(standing_, std::move(prices)); }

  /// Builds the diagram, if the block is narrow enough. Until then there is only annealing.
  void prepare_sweeps();
  [[nodiscard]] bool can_sweep() const { return diagram_ || holds_all_rings(); }
  /// Whether the rings are so few that every search simply values them all.
  [[nodiscard]] bool holds_all_rings() const { return holds_all_rings_; }
  /// Whether there are few enough rings to walk through them all.
  [[nodiscard]] bool can_list() const;
  /// What that walk would take, or 0 if it is not to be made.
  [[nodiscard]] double listing_work() const;

 private:
  Found run_sweep(const Valuation& valuation, const SweepOptions& options);
  Found scan_all(const Valuation& valuation);
  std::optional<Found> walk_all(const Valuation& valuation);
  std::vector<Ring> anneal(const Valuation& valuation, const std::vector<const Ring*>& starts);
  Found adopt(const Valuation& valuation, const std::vector<Ring>& rings, std::optional<double> excess = {},
              double markup = 1);

  Standing& standing_;
  Pool& pool_;
  Random random_;
  std::optional<Diagram> diagram_;
  std::vector<Ring> all_rings_;
  bool holds_all_rings_ = false;
  double ring_count_ = std::numeric_limits<double>::infinity();  ///< or somewhat fewer
  std::optional<Shortlist> shortlist_;
  double sweep_work_ = 0;
};

}  // namespace pcycle
