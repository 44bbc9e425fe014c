#pragma once

#include <functional>

#include "base/workers.hpp"
#include "packing/walker.hpp"

namespace pcycle {

/// Looks for cheap cycles on which every leg has its arc and its copies. It is a heuristic, and proves
/// nothing. It refers to the problem and the finder.
class PackingSearch {
 public:
  /// Gives cycles that nearly do. It is called with two seeds, perhaps on two threads.
  using Starter = std::function<std::vector<Structure>(std::uint64_t seed)>;
  /// Is given the work so far, and says whether the best cost will do.
  using IsEnough = std::function<bool(double work)>;

  /// Its first design is these cycles, with the copies that they lack.
  PackingSearch(const Problem& problem, LegFinder& finder, const std::vector<Structure>& cycles,
                std::uint64_t seed, const Deadline& deadline);

  /// Gives `Stop::gap` once the cost is enough. A run that is `hurried`, or becomes so, uses all its time.
  /// That is asked once the starts are made.
  Stop run(const Starter& starter, const Workers& workers, const Deadline& deadline,
           const std::function<bool()>& was_hurried, const IsEnough& is_enough);

  /// With the price of any channels beyond the capacities.
  [[nodiscard]] double cost() const { return best_.cost; }
  [[nodiscard]] std::vector<Structure> structures() const {
    return structures_of(best_, model_.problem.widest_band);
  }

 private:
  void start_walkers(const Starter& starter, const Workers& workers, const Deadline& deadline);
  /// Keeps the best design, and returns a walker's mean work.
  double take_stock();

  PackingModel model_;
  Random random_;
  Packing best_;
  std::vector<Walker> walkers_;
};

}  // namespace pcycle
