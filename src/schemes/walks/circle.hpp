#pragma once

#include <optional>
#include <vector>

#include "lp/simplex.hpp"
#include "schemes/bounds/min_cut.hpp"
#include "schemes/walks/scheme.hpp"

namespace pcycle {

/// A relaxation of the walks that encircle just these vertices. It keeps how often a walk passes each edge,
/// as a fraction up to 2, and forgets the order. Such a walk crosses any cut between the vertices' neighbours
/// twice, and its arcs under one failure cross a cut no more often than it does.
class Circle {
 public:
  Circle(const WalkScheme& scheme, const std::vector<VertexId>& encircled);

  struct Best {
    /// None of those walks earns more than this above its cost, whatever the LP solver did.
    double profit = 0;
    /// What the relaxed walk costs, and the needs that it serves.
    lp::Column column;
    double work = 0;
  };
  [[nodiscard]] Best best_at(const std::vector<double>& prices, const Deadline& deadline);

  /// Of any of those walks.
  [[nodiscard]] double least_cost() const { return least_cost_; }

 private:
  /// The edges that a failure takes down, and the columns of its needs.
  struct Outage {
    std::vector<int> down;
    std::vector<int> columns;
  };

  [[nodiscard]] const NeedRow& need_at(int column) const;
  [[nodiscard]] double proven_profit() const;
  bool add_broken_cuts();
  void add_cuts_of(const Outage& outage, CutFinder& finder);
  void add_cut(const std::vector<int>& edges, const std::vector<int>& crossing, double units);

  const WalkScheme& scheme_;
  std::vector<int> neighbours_;
  double least_cost_ = 0;
  std::vector<lp::Column> columns_;  ///< the edges' passes, then the units for `needs_`
  std::vector<int> needs_;
  std::vector<Outage> outages_;
  std::vector<lp::Row> rows_;
  std::vector<std::vector<lp::Entry>> entries_;  ///< of each row
  lp::Simplex simplex_;
};

}  // namespace pcycle
