#pragma once

#include <atomic>
#include <functional>
#include <span>
#include <vector>

#include "base/deadline.hpp"
#include "lp/model.hpp"

namespace pcycle::lp {

struct MipOptions {
  /// Only solutions that cost less are of interest.
  double cutoff = infinity;
  /// A better solution is better by at least this.
  double step = 0;
  double work_limit = infinity;
  /// Cutting planes: slower nodes, but fewer.
  bool cuts = false;
  /// Set it to end the search early, as the deadline would.
  const std::atomic<bool>* cancel = nullptr;
  /// Gets each better solution, which it must check for itself.
  std::function<void(std::span<const double>)> on_solution{};
  /// Gets the bound (as in `MipResult`) after each node, and returns whether to go on.
  std::function<bool(double)> on_bound{};
};

struct MipResult {
  /// Empty if none costs less than the cutoff, or none was found.
  std::vector<double> values;
  /// No solution costs less than this. It is never above the cutoff.
  double bound = -infinity;
  /// Whether the whole tree was searched.
  bool finished = false;
  /// On the scale of `Simplex::work`.
  double work = 0;
};

/// Branch and cut on one thread. It is deterministic unless the deadline stops it.
MipResult solve_mip(const Model& model, const MipOptions& options, const Deadline& deadline);

}  // namespace pcycle::lp
