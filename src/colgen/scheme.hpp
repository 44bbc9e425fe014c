#pragma once

#include <oneapi/tbb/concurrent_vector.h>

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/deadline.hpp"
#include "colgen/formulation.hpp"
#include "colgen/solution.hpp"

namespace pcycle {

class Pool;
class Pricer;
class Search;
class SearchState;

struct BestRoute {
  /// Null if none beats the usual route.
  RoutePtr route;
  /// No allowed route of the demand has a lower price.
  double least_price = 0;
};

/// A protection scheme on one part of a network: all that the core knows of it. A scheme overrides a later
/// group of functions only if its formulation has that feature.
class Scheme {
 public:
  Scheme() = default;
  Scheme(const Scheme&) = delete;
  Scheme& operator=(const Scheme&) = delete;
  virtual ~Scheme() = default;

  [[nodiscard]] const Formulation& formulation() const { return formulation_; }

  virtual ColumnPtr column(const Key& key) = 0;
  virtual std::unique_ptr<Pricer> pricer(SearchState& state, Pool& pool) = 0;
  /// For each row but the lazy ones, a price for leaving it short that no optimum would pay. It may fill the
  /// pool.
  virtual std::vector<double> shortfall_penalties(Pool& pool) = 0;
  /// A valid solution near a fractional one, counted in integers. Every solution comes from here, so no
  /// solver's word is taken for feasibility.
  virtual Solution complete(const Fractional& fractional, const Deadline& deadline) = 0;
  /// A bound that needs no pricing, or null.
  virtual std::unique_ptr<Search> relaxation(SearchState& state);

  /// Replaces the solution by one with as few distinct columns as can be found for at most `allowance` more,
  /// both in spare cost and in all. It is a heuristic, and leaves the bound as it is.
  virtual void thin_out(SearchState& state, double allowance);

  // What a copy does under a failure.
  [[nodiscard]] int choice_count() const { return size_of(choices_); }
  [[nodiscard]] const Choice& choice(int id) const { return choices_[id]; }
  /// The pattern with the greatest sum of `worth(need)`. A need of negative worth is never served.
  [[nodiscard]] virtual Pattern best_pattern(int /*choice*/,
                                             const std::function<double(int)>& /*worth*/) const {
    return {};
  }
  /// Every pattern that no other contains, or nothing if there are more than `most`.
  [[nodiscard]] virtual std::optional<std::vector<Pattern>> all_patterns(int /*choice*/, int /*most*/) const {
    return {};
  }

  // Lazy rows.
  [[nodiscard]] virtual std::vector<Cover> lazy_covers(const Column& /*column*/) const { return {}; }
  /// Some of those that a solution of the master violates, and at least one if it violates any.
  [[nodiscard]] virtual std::vector<int> violated_rows(const Fractional& /*fractional*/) const { return {}; }

  // Free demands. A route's *price* is its cost plus the prices of its rows.
  [[nodiscard]] virtual std::vector<BestRoute> best_routes(std::span<const double> /*prices*/) const {
    return {};
  }
  /// The allowed routes, other than the usual ones, whose price is less than `margin` above their demand's
  /// least. Nothing if there are more than `most`.
  [[nodiscard]] virtual std::optional<std::vector<RoutePtr>> routes_within(std::span<const double> /*prices*/,
                                                                           double /*margin*/,
                                                                           int /*most*/) const {
    return std::vector<RoutePtr>();
  }

 protected:
  Formulation formulation_;
  /// Pricing adds to it while a master, on another thread, reads.
  tbb::concurrent_vector<Choice> choices_;
};

}  // namespace pcycle
