#include "cycles/annealing.hpp"

#include <cmath>
#include <limits>

#include "base/ablation.hpp"
#include "base/work.hpp"
#include "cycles/annealer.hpp"
#include "cycles/neighbour.hpp"

namespace pcycle {
namespace {

// Most runs are cool, and polish their start. A few are hot, to get past edges with very high prices.
constexpr double coolest = 0.1;
constexpr double doublings_to_hottest = 3.5;
/// A master's cycles are mostly long, and those that spoil its prices are of middle length.
constexpr double chance_of_split = 0.5;

/// The most profitable of a few cycles that a random path across this one splits off, or else itself.
SimpleCycle good_part_of(const SimpleCycle& cycle, const CycleObjective& objective, Random& random) {
  constexpr int most_draws = 20;
  constexpr int parts_compared = 4;
  constexpr double least_share = 0.2;
  constexpr double most_share = 0.75;
  SimpleCycle best = cycle;
  double best_profit = -std::numeric_limits<double>::infinity();
  CycleObjective::Scratch scratch;
  for (int draw = 0, parts = 0; draw < most_draws && parts < parts_compared; ++draw) {
    std::optional<SimpleCycle> part = neighbour_of(objective.graph(), cycle, random, 0.5);
    if (!part) break;
    const double share = 1.0 * size_of(part->edges) / size_of(cycle.edges);
    if (share < least_share || share > most_share) continue;
    ++parts;
    const double profit = objective.worth(*part, scratch) - cost_of(objective.graph(), *part);
    if (profit <= best_profit) continue;
    best_profit = profit;
    best = std::move(*part);
  }
  return best;
}

}  // namespace

Annealing::Result Annealing::run(const CycleObjective& objective, std::span<const SimpleCycle> starts,
                                 Effort effort, std::uint64_t seed, const Workers& workers) const {
  const Guides mates(objective.graph(), starts);
  std::vector<SimpleCycle> found(starts.size());
  std::atomic<int> moves = 0;
  workers.run(size_of(starts), [&](int run) {
    Random random(Random::scramble(seed + run));
    const double temperature = coolest * std::exp2(doublings_to_hottest * std::pow(random.unit(), 1.5));
    const bool splits =
        effort.splits && random.unit() < chance_of_split && switched_on("annealing from parts");
    const SimpleCycle start = splits ? good_part_of(starts[run], objective, random) : starts[run];
    Annealer annealer(objective, meshes_, mates, start, random.next());
    found[run] = annealer.run(effort.moves_a_junction, temperature);
    moves += annealer.moves() + objective.graph().vertex_count();
  });
  return {std::move(found), work::move * moves};
}

}  // namespace pcycle
