#pragma once

#include <array>
#include <limits>
#include <vector>

#include "base/containers.hpp"
#include "base/work.hpp"
#include "colgen/column.hpp"

namespace pcycle {

enum class DiveKind {
  on_columns,
  on_columns_near_best,  ///< from most of the best solution
  on_totals,
  backtracking,
  on_totals_near_best,
  totals_upward,  ///< for a scheme whose cost lies in its totals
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
  /// For columns that give all through choices of their own, which take long to value. It turns on
  /// replanning, keeps the pool small, and leaves a large master to the warm-up.
  bool all_by_choice = false;
  /// They suit a scheme whose copies seldom restore more than two units of a need.
  bool parity_cuts = true;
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

  /// A *total* is a sum of copies that the search branches on. They come in three tiers, the coarsest first.
  std::array<int, 3> tier_ends{};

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
  /// Bounds may rest on parity cuts for the first so many needs. None is in a choice, no copy restores more
  /// than two units of one, and pricing deducts its rebate. It is 0 if any column is kept.
  int provable_parities = 0;
  /// About how many rows a column gives to, for counting work.
  int column_size = 0;
  /// What `Scheme::best_pattern` takes.
  double pattern_work = work::pattern;
  Tactics tactics;

  /// Without the lazy rows.
  [[nodiscard]] int row_count() const { return size_of(required); }
  [[nodiscard]] int total_count() const { return tier_ends.back(); }
  [[nodiscard]] int tier_of(int total) const {
    return total < tier_ends[0] ? 0 : (total < tier_ends[1] ? 1 : 2);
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
