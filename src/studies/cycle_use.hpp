#pragma once

#include "base/deadline.hpp"
#include "pcycle/cycles.hpp"
#include "problem/problem.hpp"

namespace pcycle {

/// What the kept cycles of a problem can do by themselves.
struct CycleUse {
  /// With their reroutes. Those for single links may be left to `add_link_reroutes`.
  std::vector<Structure> cycles;
  /// For each failure.
  std::vector<Evaluation::Tally> tallies;
};

/// An integer program that needs more work than this, which is about seconds, gives only a bound.
constexpr double most_work_on_a_failure = 5;

/// For plain traffic that is switched next to the failure. Each failure is a small integer program.
CycleUse use_by_patterns(const Problem& problem, const Workers& workers, const Deadline& deadline);

/// For any rule that plans arcs for single demands. It is a heuristic, beside a bound.
CycleUse use_by_packing(const Problem& problem, std::uint64_t seed, const Workers& workers,
                        const Deadline& deadline);

/// The most units that are restored, given a lower bound on their negative.
inline Units most_restored_at(double bound, Units known) {
  constexpr double solver_tolerance = 1e-6;
  const double most = -bound * (1 + solver_tolerance / 1e3) + solver_tolerance;
  return most < static_cast<double>(known) ? static_cast<Units>(most) : known;
}

}  // namespace pcycle
