#pragma once

#include <optional>
#include <span>
#include <vector>

#include "colgen/scheme.hpp"

namespace pcycle {

/// What one unit of each row is worth. None is negative.
using Prices = std::vector<double>;

/// What a copy earns for counting in each total, once integer search has put bounds on totals. These have
/// either sign. Empty if there are no bounds.
using BranchingDuals = std::vector<double>;

/// Drops negative prices, noise, and the prices of empty needs. Rounds the rest to a grid on which sums
/// are exact, so that equal worths compare equal.
Prices tidy_prices(const Formulation& formulation, Prices prices);

double price_of(const Route& route, std::span<const double> prices);

/// A point of the dual LP, which need not be feasible, and what columns are worth there. Each choice is
/// worked out once, so use it from one thread only.
class Duals {
 public:
  /// A copy earns a row's price for each unit, less its `rebate` for each unit after the first.
  Duals(const Scheme& scheme, Prices prices, BranchingDuals branching = {}, Prices rebates = {});

  [[nodiscard]] const Prices& prices() const { return prices_; }
  [[nodiscard]] double of_total(int total) const { return branching_.empty() ? 0 : branching_[total]; }
  [[nodiscard]] double rebate(int row) const { return rebates_.empty() ? 0 : rebates_[row]; }
  /// What is proven at such duals holds only in one branch of the integer search.
  [[nodiscard]] bool is_branch() const { return !branching_.empty() || !rebates_.empty(); }

  /// The worth of all rows, with each free demand on its best route, less the profit of the kept columns and
  /// the rebates on all units but the first of each copy that a rounding cut asks for.
  [[nodiscard]] double objective() const;

  /// The most valuable pattern, filled up with needs that have no price.
  [[nodiscard]] const Pattern& pattern(int choice) const;
  [[nodiscard]] double worth(int choice) const;
  [[nodiscard]] double worth(const Pattern& pattern) const;
  /// Worth less cost: the negative of the reduced cost.
  [[nodiscard]] double profit(const Column& column) const;
  [[nodiscard]] int choices_valued() const { return choices_valued_; }

 private:
  struct Best {
    Pattern pattern;
    double worth = -1;
    bool is_filled = false;
  };
  Best& best(int choice) const;

  const Scheme& scheme_;
  Prices prices_;
  BranchingDuals branching_;
  Prices rebates_;
  mutable std::vector<Best> best_;
  mutable int choices_valued_ = 0;
  mutable std::optional<double> objective_;
};

}  // namespace pcycle
