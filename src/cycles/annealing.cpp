#include "cycles/annealing.hpp"

#include <cmath>

#include "base/work.hpp"
#include "cycles/annealer.hpp"
#include "cycles/tuning.hpp"

namespace pcycle {

Annealing::Result Annealing::run(const CycleObjective& objective, std::span<const SimpleCycle> starts,
                                 int moves_a_junction, std::uint64_t seed, const Workers& workers) const {
  const Guides mates(objective.graph(), starts);
  std::vector<SimpleCycle> found(starts.size());
  std::atomic<int> moves = 0;
  workers.run(size_of(starts), [&](int run) {
    Random random(Random::scramble(seed + run));
    const double temperature =
        tuning::coolest * std::exp2(tuning::doublings_to_hottest * std::pow(random.unit(), 1.5));
    Annealer annealer(objective, meshes_, mates, starts[run], random.next());
    found[run] = annealer.run(moves_a_junction, temperature);
    moves += annealer.moves() + objective.graph().vertex_count();
  });
  return {std::move(found), work::move * moves};
}

}  // namespace pcycle
