#include "packing/packing_search.hpp"

#include "packing/tuning.hpp"

namespace pcycle {

PackingSearch::PackingSearch(const Problem& problem, LegFinder& finder, const std::vector<Structure>& cycles,
                             std::uint64_t seed, const Deadline& deadline)
    : model_(problem, finder), random_(seed), best_(Walker(model_, cycles, 0, seed, deadline).best()) {}

void PackingSearch::start_walkers(const Starter& starter, const Workers& workers, const Deadline& deadline) {
  constexpr int count = size_of(tuning::first_temperatures);
  const std::uint64_t seed = random_.next();
  std::array<std::vector<Structure>, count> starts;
  std::array<std::optional<Walker>, count> started;
  workers.run(count, [&](int i) {
    starts[i] = starter(Random::scramble(seed + i));
    if (!deadline.passed())
      started[i].emplace(model_, starts[i], tuning::attempts_to_load, seed + i, deadline);
  });
  for (int i = 0; i < count; ++i) {
    if (auto& walker = started[i]) walkers_.push_back(std::move(*walker));
    for (const Structure& cycle : starts[i])
      model_.pool.push_back(model_.measured(cycle_of_links(model_.graph, cycle.links)));
  }
}

double PackingSearch::take_stock() {
  double work = 0;
  for (const Walker& walker : walkers_) {
    if (walker.best().cost < best_.cost) best_ = walker.best();
    work += walker.work() / size_of(walkers_);
  }
  return work;
}

/// Two walkers anneal side by side, in ever longer rounds. Each round but the first starts from the best
/// design so far. One that would overrun the time limit cools by the clock.
Stop PackingSearch::run(const Starter& starter, const Workers& workers, const Deadline& deadline,
                        const std::function<bool()>& was_hurried, const IsEnough& is_enough) {
  if (!was_hurried() && is_enough(0)) return Stop::gap;
  if (model_.scenarios.empty()) return Stop::exhausted;
  if (!deadline.passed()) start_walkers(starter, workers, deadline);
  take_stock();
  bool hurried = was_hurried();
  double items = 0;
  for (const Scenario& scenario : model_.scenarios) items += size_of(scenario.items);
  double round = tuning::first_round_work * items;
  for (int futile = 0; futile < tuning::most_futile_rounds && !deadline.passed();) {
    const double before = cost();
    const Deadline left = deadline.restarted(deadline.remaining());
    const double slice = std::min(round / 20, tuning::longest_packing_slice);
    bool is_near = false;
    for (double cooling = 0; cooling < 1 && !deadline.passed(); cooling += slice / round) {
      if (const double by_clock = left.elapsed() / left.limit(); by_clock > cooling + slice / round) {
        cooling = by_clock;
        hurried = true;
      }
      workers.run(size_of(walkers_), [&](int i) {
        walkers_[i].walk(slice, tuning::first_temperatures.at(i), cooling, deadline);
      });
      is_near = is_enough(take_stock());
    }
    // A round is let cool even so, since its best designs come last.
    if (is_near && !hurried && !deadline.passed()) return Stop::gap;
    for (Walker& walker : walkers_) walker.restart_from(best_);
    futile = cost() < before || round < tuning::most_round_work * items ? 0 : futile + 1;
    round = std::min(tuning::round_growth * round, tuning::most_round_work * items);
  }
  if (deadline.interrupted()) return Stop::interrupted;
  return hurried || deadline.passed() ? Stop::time_limit : Stop::exhausted;
}

}  // namespace pcycle
