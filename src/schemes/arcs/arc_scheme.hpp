#pragma once

#include <bit>
#include <cstdint>
#include <unordered_map>

#include "colgen/duals.hpp"
#include "problem/block.hpp"
#include "schemes/arcs/bands.hpp"
#include "schemes/arcs/planner.hpp"
#include "schemes/bounds/flow_bound.hpp"

namespace pcycle {

/// The need `first + i` for each bit `i` of `which`.
struct NeedSet {
  int first = 0;
  std::uint64_t which = 1;

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::uint64_t rest = which; rest != 0; rest &= rest - 1) visit(first + std::countr_zero(rest));
  }
};

/// An arc that a copy could give, and the needs that it serves.
struct CandidateArc : NeedSet {
  Stretch arc;
};

/// What a copy of a cycle can earn from its arcs.
struct CycleValue {
  double found = 0;
  /// No choice of arcs earns more.
  double most = 0;
  double work = 0;
  /// What earns `found`, if `best_pattern` might miss it.
  Pattern pattern{};
};

/// Evaluates cycles at some prices, on any thread. Given what is `enough`, it tries to settle whether the
/// cycle earns more.
using CycleEvaluator = std::function<CycleValue(const IndexedCycle&, std::optional<double> enough)>;

/// Copies of simple cycles in one block, whose arcs are given to single demands and not to all traffic
/// between two nodes. A column's key is the edges of its canonical cycle, and it has a choice for each
/// *scenario* on which a copy is planned by itself.
class ArcScheme : public Scheme {
 public:
  [[nodiscard]] const Block& block() const { return block_; }
  [[nodiscard]] const Graph& graph() const { return block_.graph; }

  [[nodiscard]] virtual CycleEvaluator evaluator(const Prices& prices) const = 0;
  [[nodiscard]] virtual std::unique_ptr<ArcPlanner> planner(std::span<const float> worths) const = 0;
  /// The needs come scenario by scenario. These are the numbers at which each scenario's end.
  [[nodiscard]] const std::vector<int>& scenario_ends() const { return scenario_ends_; }
  /// An allowed cycle that serves the need.
  [[nodiscard]] virtual SimpleCycle cycle_for(int need) const = 0;
  /// Units that fit into different bands are different needs.
  [[nodiscard]] const Bands& bands() const { return bands_; }
  /// An arc that serves a need gives so many units of a row. That is one unit of its own row, except on a
  /// flexible grid. There a short arc serves a need that requires nothing, and gives more than one unit of
  /// another's row. Only a `Mixture` knows this; to any other master such an arc gives one unit.
  struct Yield {
    int row;
    double units;
  };
  [[nodiscard]] const std::vector<Yield>& yields() const { return yields_; }
  /// For the bound that needs no pricing.
  [[nodiscard]] virtual std::vector<Commodity> commodities() const = 0;
  /// False if it leaves out arcs that the rule allows, so that pricing proves nothing.
  [[nodiscard]] virtual bool is_whole() const { return true; }
  /// Whether `best_pattern` and every evaluation are exact.
  [[nodiscard]] virtual bool is_always_exact() const = 0;
  /// The most that exact pricing has time to evaluate.
  [[nodiscard]] virtual int most_cycles_priced() const = 0;

  /// Lets `best_pattern` know an evaluation's pattern. No other thread may be using the scheme.
  virtual void remember(const Column& /*column*/, const Pattern& /*pattern*/) {}

  ColumnPtr column(const Key& key) final;
  std::unique_ptr<Pricer> pricer(SearchState& state, Pool& pool) final;
  std::vector<double> shortfall_penalties(Pool& pool) final;
  Solution complete(const Fractional& fractional, const Deadline& deadline) final;
  void thin_out(SearchState& state, double allowance) final;

  /// Whose units a need counts.
  struct Recipients {
    std::optional<FailureId> failure;  ///< as in a `Reroute`
    std::vector<std::pair<std::size_t, Units>> demands;
    /// How many of the bands they fit into.
    int fitting_bands = 1;
  };
  [[nodiscard]] virtual const Recipients& recipients(int need) const = 0;
  [[nodiscard]] const IndexedCycle& cycle_of(int choice) const { return *cycles_[choice]; }

  /// The arcs that a copy could give in a scenario: enough of them to make up any pattern.
  [[nodiscard]] virtual std::vector<CandidateArc> candidates(const IndexedCycle& cycle,
                                                             int scenario) const = 0;
  /// Whether the arcs for two needs of one scenario may be in use at the same time.
  [[nodiscard]] virtual bool compete(int need, int other) const = 0;

 protected:
  ArcScheme(Block block, Bands bands) : block_(std::move(block)), bands_(std::move(bands)) {}

  /// To be called once `candidates` works.
  void formulate(const std::vector<Units>& needs, std::vector<int> scenario_ends);

  std::vector<Yield> yields_;

 private:
  struct Held {
    IndexedCycle cycle;
    ColumnPtr column;
  };

  Block block_;
  Bands bands_;
  std::vector<int> scenario_ends_;
  std::unordered_map<Key, Held, RangeHash> held_;
  tbb::concurrent_vector<const IndexedCycle*> cycles_;  ///< of each choice
};

}  // namespace pcycle
