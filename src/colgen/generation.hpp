#pragma once

#include <optional>

#include "colgen/centre.hpp"
#include "colgen/master/master.hpp"

namespace pcycle {

/// Solves the master, and charges the work. Returns whether it reached an optimum.
bool solve_master(Master& master, SearchState& state);

/// Gives the master the profitable ones among `found` and the pool. Returns how many variables it added.
int feed_master(Master& master, SearchState& state, Pool& pool, std::vector<ColumnPtr> found);

/// The plain loop, for a master that is nearly solved: solve, add the columns that the duals ask for, and
/// again, until there are none or `most_rounds` have been added. Returns whether the last solve reached an
/// optimum.
template <class Solve, class AddColumns>
bool generate_columns(int most_rounds, const Solve& solve, const AddColumns& add_columns) {
  for (int round = 0; solve(); ++round) {
    if (round == most_rounds || !add_columns()) return true;
  }
  return false;
}

/// Column generation on the simplex method. Between rounds the master is solved.
class ColumnGeneration {
 public:
  ColumnGeneration(SearchState& state, Pool& pool, Pricer& pricer, Centre& centre, const Fractional& start);

  /// Prices, adds columns, and solves again. Exact pricing is tried once the LP's optimum seems to be
  /// within `tolerance` of the master's.
  void round(double tolerance);

  /// The share by which the master's objective is proven, or if there can be no proof believed, to be above
  /// the LP's optimum.
  [[nodiscard]] double remaining_gap() const;
  /// Whether exact pricing has found no other column.
  [[nodiscard]] bool converged() const { return converged_; }
  [[nodiscard]] const Master& master() const { return master_; }

 private:
  Priced price(const Duals& duals);

  SearchState& state_;
  Pool& pool_;
  Pricer& pricer_;
  Centre& centre_;
  Master master_;
  int stalls_ = 0;
  bool stuck_ = false;
  bool converged_ = false;
};

}  // namespace pcycle
