#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "colgen/scheme.hpp"
#include "lp/model.hpp"

namespace pcycle {

/// The integer program over given columns. It has a variable for each, and one for each pattern of each
/// choice, with a row that lets a choice's patterns use no more copies than its columns have.
class IntegerProgram {
 public:
  /// `patterns_of` gives the patterns allowed for a choice, at least one. The kept columns are added.
  IntegerProgram(const Scheme& scheme, std::vector<ColumnPtr> columns,
                 const std::function<std::vector<Pattern>(int)>& patterns_of);

  /// Lets demands take these routes beside their usual ones. Call it before `add_totals`.
  void add_routes(std::vector<RoutePtr> routes);

  /// Adds the totals as whole numbers, to branch on first.
  /// Many columns are nearly alike, so a bound on one of them changes little; a bound on a total does.
  void add_totals();

  [[nodiscard]] const lp::Model& model() const { return model_; }
  [[nodiscard]] const std::vector<ColumnPtr>& columns() const { return columns_; }
  [[nodiscard]] Fractional fractional(std::span<const double> values) const;
  [[nodiscard]] double cost(std::span<const double> values) const;
  /// What a variable is: `column_name`, "pattern", "overflow", "working" or "detour".
  [[nodiscard]] std::string_view kind_of(int variable, std::string_view column_name) const;

 private:
  struct Use {
    int choice;
    Pattern pattern;
  };

  const Formulation& formulation_;
  std::vector<ColumnPtr> columns_;  ///< the first variables
  std::vector<Use> patterns_;       ///< the next
  std::vector<RoutePtr> routes_;
  int first_route_ = 0;
  lp::Model model_;
};

}  // namespace pcycle
