#pragma once

#include <mutex>

#include <map>
#include "cycles/simple_cycle.hpp"
#include "packing/loading.hpp"

namespace pcycle {

/// What all searches for one problem read. It refers to the problem and the finder.
class PackingModel {
 public:
  PackingModel(const Problem& given, LegFinder& finder);

  /// Of a cycle that serves it, in any order. Any thread may ask.
  [[nodiscard]] std::vector<LinkId> links_for(const Leg& leg) const;

  [[nodiscard]] std::shared_ptr<const MeasuredCycle> measured(const SimpleCycle& cycle) const;

  const Problem& problem;
  std::vector<Scenario> scenarios;
  std::vector<Length> lengths;
  /// Of the whole network.
  Graph graph;
  /// For each link, the channels that the working routes leave.
  std::vector<Units> free_channels;
  /// Of a channel beyond that.
  double overrun_price = 0;
  /// Cycles that are worth a try.
  std::vector<std::shared_ptr<const MeasuredCycle>> pool;

 private:
  LegFinder& finder_;
  mutable std::mutex finding_;
};

/// Cycles, and what rides on them under each failure.
struct Packing {
  Stock stock;
  std::vector<Loading> loadings;
  /// With the price of channels beyond the capacities.
  double cost = std::numeric_limits<double>::infinity();
};

/// The cycles with their reroutes.
std::vector<Structure> structures_of(const Packing& packing, Units widest_band);

/// Simulated annealing on the cycles and their copies. A move takes copies from one cycle and gives them to
/// another, which may be new; the loadings then adapt. Overflow is allowed at a price for each scenario,
/// which rises while that scenario has some.
class Walker {
 public:
  /// Loads everything onto the kept cycles and those of `start`, with so many attempts on each scenario.
  /// Its first design has the copies that this lacks, but it walks from the start itself.
  Walker(const PackingModel& model, const std::vector<Structure>& start, int attempts, std::uint64_t seed,
         const Deadline& deadline);

  /// Makes moves for about this much work. `cooling` goes from 0 to 1 over a round.
  void walk(double work, double first_temperature, double cooling, const Deadline& deadline);
  /// Goes on from that valid packing.
  void restart_from(const Packing& packing);

  /// The cheapest without overflow so far.
  [[nodiscard]] const Packing& best() const { return best_; }
  [[nodiscard]] double work() const { return work_; }

 private:
  /// Copies that one bundle loses, and that one gains.
  struct Move {
    int from = Loading::no_bundle;
    Units taken = 0;
    int to = Loading::no_bundle;
    Units given = 0;
  };

  /// By failure and demand, each with its bundle.
  using DeployedBackups =
      std::multimap<std::pair<std::optional<FailureId>, std::size_t>, std::pair<int, Reroute>>;

  Loading::Context context() { return {now_.stock, random_, work_}; }
  int bundle_for(std::shared_ptr<const MeasuredCycle> cycle);
  void add_copies(int bundle, Units copies);
  void count_cost();
  void load(Loading& loading, const DeployedBackups& deployed, int attempts, const Deadline& deadline);
  void add_missing_copies(int attempts, const Deadline& deadline);

  int any_bundle();
  Units any_width();
  Move relief();
  Move any_move();
  bool is_accepted(const Move& move, double threshold, std::vector<int>& touched);
  void try_move(double temperature);
  void adjust_penalties(double cooling);
  void note_state();

  const PackingModel* model_;
  Random random_;
  double work_ = 0;
  Packing now_;
  Packing best_;
  std::vector<Units> spare_;  ///< on each link
  double typical_cost_ = 1;   ///< of a copy
  /// For each scenario, the price of a unit of overflow; and the scenarios, the dearest first.
  std::vector<double> penalties_;
  std::vector<int> dearest_first_;
  std::vector<int> overflowing_;
  int moves_ = 0;
};

}  // namespace pcycle
