#include "schemes/arcs/climbing.hpp"

#include <cmath>

#include "cycles/neighbour.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {

Climber::Climber(const ArcScheme& scheme)
    : scheme_(scheme), prices_(scheme.formulation().need_count), planner_(scheme.planner(prices_)) {}

void Climber::set_prices(std::span<const double> prices, std::vector<double> tolls, double bonus,
                         Effort& effort) {
  for (std::size_t need = 0; need < prices_.size(); ++need) prices_[need] = static_cast<float>(prices[need]);
  tolls_ = std::move(tolls);
  bonus_ = bonus;
  for (int scenario = 0; scenario < size_of(scheme_.scenario_ends()); ++scenario)
    planner_->refresh(scenario, effort);
}

double Climber::appraise(Newcomer& newcomer, Effort& effort) const {
  newcomer.worth =
      bonus_ + planner_->value(PlacedCycle(scheme_.graph(), newcomer.cycle), newcomer.start, effort);
  for (const EdgeId edge : newcomer.cycle.edges) newcomer.worth -= tolls_[edge];
  effort.work += 2 * work::subproblem;
  return newcomer.worth - cost_of(scheme_.graph(), newcomer.cycle);
}

Newcomer Climber::climb(Newcomer from, int moves, Effort& effort) const {
  double profit = appraise(from, effort);
  Newcomer best = from;
  double best_profit = std::min(profit, 0.0);
  for (int move = 0; move < moves; ++move) {
    std::optional<SimpleCycle> cycle = neighbour_of(scheme_.graph(), from.cycle, effort.random);
    if (!cycle) continue;
    Newcomer next{std::move(*cycle), from.start};
    const double next_profit = appraise(next, effort);
    const double temperature = tuning::climbing_temperature * (moves - move) / moves;
    if (next_profit < profit + temperature * std::log(1 - effort.random.unit())) continue;
    from = std::move(next);
    profit = next_profit;
    if (profit <= best_profit) continue;
    best = from;
    best_profit = profit;
  }
  return best;
}

}  // namespace pcycle
