#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "colgen/solution.hpp"
#include "lp/model.hpp"

namespace pcycle {

/// The integer program over given rings. It has a column for each ring, and one for each pattern of each
/// order, with a row that lets an order's patterns use no more copies than its rings have.
class Program {
 public:
  /// `patterns_of` gives the patterns allowed for an order, at least one. The kept rings are added.
  Program(const Catalogue& catalogue, std::vector<CandidatePtr> rings,
          const std::function<std::vector<Pattern>(int)>& patterns_of);

  /// Lets flows take these routes beside their usual ones. Call it before `add_totals`.
  void add_routes(std::vector<RoutePtr> routes);

  /// Adds whole-number totals of the copies through each vertex and along each edge, to branch on first.
  /// Many rings are nearly alike, so a bound on one of them changes little; a bound on a total does.
  void add_totals();

  [[nodiscard]] const lp::Model& model() const { return model_; }
  [[nodiscard]] const std::vector<CandidatePtr>& rings() const { return rings_; }
  [[nodiscard]] Mix mix(std::span<const double> values) const;
  [[nodiscard]] double cost(std::span<const double> values) const;
  /// "cycle", "pattern" and so on.
  [[nodiscard]] std::string_view kind_of(int column) const;

 private:
  struct Choice {
    int order;
    Pattern pattern;
  };

  const Block& block_;
  std::vector<CandidatePtr> rings_;  ///< the first columns
  std::vector<Choice> patterns_;     ///< the next
  std::vector<RoutePtr> routes_;
  int first_route_ = 0;
  lp::Model model_;
};

}  // namespace pcycle
