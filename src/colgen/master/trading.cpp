#include "colgen/master/trading.hpp"

#include <cstring>

#include "base/containers.hpp"
#include "base/wide_vectors.hpp"
#include "base/work.hpp"
#include "colgen/tuning.hpp"

namespace pcycle {
namespace {

constexpr int lanes = Trading::lanes;
using Lanes [[gnu::vector_size(lanes * sizeof(float))]] = float;

struct Derivatives {
  float slope;
  float curvature;
};

/// The slope and curvature of the penalty as copies move to column `to` from `share` of column `from`.
/// A need whose pressure is just below zero may soon count, so it adds to the curvature.
PCYCLE_WIDE_VECTORS Derivatives derivatives(const float* to, const float* from, float share,
                                            const float* pressure, const float* stiffness, int size) {
  Lanes slope{};
  Lanes curvature{};
  for (int first = 0; first < size; first += lanes) {
    Lanes more;
    Lanes less;
    Lanes here;
    Lanes stiff;
    std::memcpy(&more, to + first, sizeof(Lanes));
    std::memcpy(&less, from + first, sizeof(Lanes));
    std::memcpy(&here, pressure + first, sizeof(Lanes));
    std::memcpy(&stiff, stiffness + first, sizeof(Lanes));
    const Lanes change = more - share * less;
    slope += change * (here > 0 ? here : 0);
    curvature += change * change * (here > tuning::nearly_priced ? stiff : 0);
  }
  Derivatives sums{0, 0};
  for (int lane = 0; lane < lanes; ++lane)
    sums = {sums.slope + slope[lane], sums.curvature + curvature[lane]};
  return sums;
}

PCYCLE_WIDE_VECTORS void relieve(const float* to, const float* from, float share, float moved,
                                 float* pressure, const float* stiffness, int size) {
#pragma omp simd
  for (int i = 0; i < size; ++i) pressure[i] -= stiffness[i] * (to[i] - share * from[i]) * moved;
}

}  // namespace

double Trading::run(int steps, double damping, Random& random) {
  const int count = size_of(columns);
  const int rows = size_of(pressure);
  for (int step = 0; step < steps; ++step) {
    Column& to = columns[step < count ? count - 1 - step : random.below(count)];  // the newest first
    Column& from = columns[random.below(count)];
    const bool trading = step % 8 != 0 && &from != &to && from.copies > from.least;
    const float share = trading ? 1 : 0;
    const auto [slope, curvature] =
        derivatives(to.gives, from.gives, share, pressure.data(), stiffness.data(), rows);
    const double profit = slope - to.cost + share * from.cost;
    double moved = std::max(profit / (curvature + damping), to.least - to.copies);
    if (trading) moved = std::min(moved, from.copies - from.least);
    if (moved == 0) continue;
    to.copies += moved;
    from.copies -= share * moved;
    relieve(to.gives, from.gives, share, static_cast<float>(moved), pressure.data(), stiffness.data(), rows);
  }
  return work::dense_entry * steps * rows;
}

}  // namespace pcycle
