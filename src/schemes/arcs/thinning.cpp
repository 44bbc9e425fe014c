#include "schemes/arcs/thinning.hpp"

#include <deque>

#include "schemes/arcs/mixture_dive.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {
namespace {

/// Mixtures of ever fewer cycles whose value is at most `most_cost`, and then the first that is dearer. With
/// few rounds a value is rough, so that one may yet do.
std::deque<Mixture> thinner_mixtures(const ArcScheme& scheme, SearchState& state, double most_cost,
                                     const Deadline& deadline) {
  Mixture mixture(scheme, state.solution());
  const auto settle = [&](int rounds) {
    for (; rounds > 0 && !deadline.passed(); --rounds) state.charge(mixture.round(deadline));
  };
  settle(2 * tuning::rounds_before_diving);
  std::deque<Mixture> thinner;
  for (int cycles = size_of(state.solution().columns); cycles > 1 && !deadline.passed();) {
    cycles = static_cast<int>(tuning::share_kept_in_thinning * std::min(cycles, mixture.size()));
    mixture.keep_only(cycles);
    settle(tuning::rounds_a_thinning);
    if (thinner.size() == tuning::thinnings_held) thinner.pop_front();
    thinner.push_back(mixture);
    if (mixture.value() > most_cost) break;
  }
  return thinner;
}

}  // namespace

void use_few_cycles(ArcScheme& scheme, SearchState& state, double allowance) {
  if (state.formulation().need_count == 0 || state.solution().columns.size() < 2 || state.deadline().passed())
    return;
  const double most_cost = state.cost() + allowance;
  const Deadline deadline = state.deadline().restarted(state.deadline().remaining());
  Random random(state.settings().seed);
  for (auto thinner = thinner_mixtures(scheme, state, most_cost, deadline.scaled(0.5));
       !thinner.empty() && !deadline.passed(); thinner.pop_back()) {
    MixtureDive dive(thinner.back(), tuning::thinning_dive_rounds, random.next());
    while (!dive.is_over() && !deadline.passed())
      state.charge(dive.step(deadline.scaled(tuning::time_for_thinning)));
    if (deadline.passed()) return;
    Solution solution = scheme.complete(dive.copies(scheme), deadline);
    if (solution.overflow > 0 || solution.cost() > most_cost) continue;
    if (solution.columns.size() < state.solution().columns.size()) state.settle_for(std::move(solution));
    return;
  }
}

}  // namespace pcycle
