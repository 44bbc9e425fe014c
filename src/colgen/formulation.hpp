#pragma once

#include <limits>
#include <vector>

#include "base/containers.hpp"
#include "base/work.hpp"
#include "colgen/solution.hpp"

namespace pcycle {

enum class DiveKind {
  on_columns,
  on_totals,
  backtracking,
  on_totals_near_best,  ///< from most of the best solution
  totals_upward,        ///< for a scheme whose cost lies in its totals
};

/// Which of the core's methods suit a scheme.
struct Tactics {
  /// These two are allowed only without lazy rows.
  bool warm_up = false;
  bool local_search = false;
  /// They get equal work.
  std::vector<DiveKind> dives{DiveKind::on_columns};
  /// The work of branch and price, over that of the dives.
  double branching_share = 1;
  /// The dives that are still worth trying once no branch is left, or if there can be no proof.
  int last_dives = std::numeric_limits<int>::max();
  /// A dive rounds a failure's patterns along with the columns, instead of after them, once more than this
  /// many of its swaps are fractional.
  int most_swaps_rounded_last = std::numeric_limits<int>::max();
  /// On a large formulation, exact pricing waits until it promises to close this share of the gap.
  double least_gain_of_proof = 0.7;
};

/// The integer program of a scheme, but for its columns: minimise their cost, so that each row gets what it
/// requires. The rows are the *needs*, then the *capacities*, then the *lazy* rows.
struct Formulation {
  struct Kept {
    ColumnPtr column;
    Units copies = 0;
  };
  /// A demand whose routes are to be chosen. The rows count all its units on its usual route.
  struct FreeDemand {
    Units units = 0;
    Route usual;
  };

  /// For each need its units, and for each capacity the negative of its free channels.
  std::vector<Units> required;
  int need_count = 0;
  /// For each need, whether any choice of routes gives it traffic.
  std::vector<bool> may_have_traffic;
  /// A solution may overrun a capacity, at a price that makes that a last resort: so there is always a
  /// solution, and it shows where channels are lacking.
  double overflow_price = 0;
  /// Each requires 0, and joins the master only once it is violated.
  int lazy_row_count = 0;

  /// A *total* is a sum of copies that the search branches on. They come in tiers, the coarsest first, and
  /// these are the numbers of the totals at which each tier ends.
  std::vector<int> tier_ends;

  std::vector<Kept> kept;
  std::vector<FreeDemand> demands;

  /// Costs are true costs over this power of two, which brings them near 1 for the LP's tolerances.
  double cost_scale = 1;
  /// Every solution costs a multiple of this; 0 if no such step is known.
  double cost_step = 0;
  /// Of all working routes, with each free demand on its usual one. 0 unless routes are to be chosen.
  double working_cost = 0;
  /// What every solution pays: for the kept columns, and for the cheapest routes.
  double sunk_cost = 0;
  /// Some optimal solution has at most this many copies that were not kept.
  double most_copies = 0;
  double least_column_cost = 0;
  /// The most units of one need that a copy usually gives. *Rounding cuts* rest on it: a need of `w` units
  /// takes `w / units_a_copy` copies, rounded up. 0 for no such cuts.
  int units_a_copy = 0;
  /// Bounds may rest on the rounding cuts of the first so many needs. None is in a choice, no copy ever gives
  /// one more than `units_a_copy`, and pricing deducts its rebate. It is 0 if any column is kept.
  int provable_roundings = 0;
  /// About how many rows a column gives to, for counting work.
  int column_size = 0;
  /// What `Scheme::best_pattern` takes.
  double pattern_work = work::subproblem;
  Tactics tactics;

  /// Without the lazy rows.
  [[nodiscard]] int row_count() const { return size_of(required); }
  [[nodiscard]] int total_count() const { return tier_ends.back(); }
  [[nodiscard]] int tier_of(int total) const {
    return static_cast<int>(std::upper_bound(tier_ends.begin(), tier_ends.end(), total) - tier_ends.begin());
  }
  /// Whether the needs are all there is to a solution.
  [[nodiscard]] bool is_plain() const { return row_count() == need_count && kept.empty() && demands.empty(); }

  [[nodiscard]] Units kept_copies(const Column& column) const {
    const auto same = [&](const Kept& each) { return each.column->key == column.key; };
    const auto found = std::find_if(kept.begin(), kept.end(), same);
    return found == kept.end() ? 0 : found->copies;
  }
};

}  // namespace pcycle
