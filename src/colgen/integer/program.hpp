#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "colgen/solution.hpp"
#include "lp/model.hpp"

namespace pcycle {

/// The integer program over given cycles. It has a column for each cycle, and one for each pattern of each
/// order, with a row that lets an order's patterns use no more copies than its cycles have.
class IntegerProgram {
 public:
  /// `patterns_of` gives the patterns allowed for an order, at least one. The kept cycles are added.
  IntegerProgram(const Catalogue& catalogue, std::vector<CandidatePtr> cycles,
                 const std::function<std::vector<Pattern>(int)>& patterns_of);

  /// Lets flows take these routes beside their usual ones. Call it before `add_totals`.
  void add_routes(std::vector<RoutePtr> routes);

  /// Adds whole-number totals of the copies through each vertex and along each edge, to branch on first.
  /// Many cycles are nearly alike, so a bound on one of them changes little; a bound on a total does.
  void add_totals();

  [[nodiscard]] const lp::Model& model() const { return model_; }
  [[nodiscard]] const std::vector<CandidatePtr>& cycles() const { return cycles_; }
  [[nodiscard]] Fractional fractional(std::span<const double> values) const;
  [[nodiscard]] double cost(std::span<const double> values) const;
  /// "cycle", "pattern" and so on.
  [[nodiscard]] std::string_view kind_of(int column) const;

 private:
  struct Choice {
    int order;
    Pattern pattern;
  };

  const Block& block_;
  std::vector<CandidatePtr> cycles_;  ///< the first columns
  std::vector<Choice> patterns_;      ///< the next
  std::vector<RoutePtr> routes_;
  int first_route_ = 0;
  lp::Model model_;
};

}  // namespace pcycle
