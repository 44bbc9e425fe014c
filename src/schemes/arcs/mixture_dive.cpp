#include "schemes/arcs/mixture_dive.hpp"

#include <cmath>

#include "schemes/tuning.hpp"

namespace pcycle {

MixtureDive::MixtureDive(Mixture start, double rounds, std::uint64_t seed)
    : rest_(std::move(start)), share_(share_for(rounds)) {
  rest_.reseed(seed);
}

/// The share that leaves less than a copy after so many rounds.
double MixtureDive::share_for(double rounds) const {
  const double steps = std::max(1.0, rounds / tuning::rounds_a_dive_step);
  return 1 - std::pow(2 + rest_.copies(), -1 / steps);
}

double MixtureDive::step(const Deadline& deadline) {
  if (rounds_++ % tuning::rounds_a_dive_step == 0) {
    const double in_time = seconds_a_round_ > 0 ? share_for(deadline.remaining() / seconds_a_round_) : 0;
    // A step takes at least one copy.
    hurried_ = hurried_ || in_time > std::max(share_, 2 / (2 + rest_.copies()));
    const Units before = rest_.units_left();
    rest_.take_whole_copies(hurried_ ? std::max(in_time, share_) : share_, taken_);
    futile_steps_ += rest_.units_left() == before ? 1 : 0;
  }
  if (is_over()) return 0;
  const double start = deadline.elapsed();
  const double spent = rest_.round(deadline);
  seconds_a_round_ += (deadline.elapsed() - start - seconds_a_round_) / std::min(rounds_, 4);
  return spent;
}

double MixtureDive::cost(const Graph& graph) const {
  double sum = 0;
  for (const PlannedCopies& each : taken_)
    sum += cost_of(graph, each.cycle->simple) * static_cast<double>(each.count);
  return sum;
}

Fractional MixtureDive::copies(ArcScheme& scheme) const {
  Fractional made;
  for (const auto& [cycle, patterns, count] : taken_) {
    const ColumnPtr column = scheme.column(cycle->simple.key());
    made.columns.push_back({column, static_cast<double>(count)});
    for (const int choice : column->choices)
      made.uses.push_back({choice, patterns[scheme.choice(choice).failure], static_cast<double>(count)});
  }
  return made;
}

}  // namespace pcycle
