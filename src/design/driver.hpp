#pragma once

#include "base/deadline.hpp"
#include "problem/problem.hpp"

namespace pcycle {

/// What a search comes to, under any rule.
struct Result {
  /// On the routes chosen.
  Network network;
  Restoration restoration;
  Summary summary{};
  std::vector<Milestone> history{};
  std::optional<Design::Untraded> before_few_cycles{};
  /// For each listed failure, its part of the spare cost. Empty if that is not known.
  std::vector<double> cost_shares{};
  std::optional<Certificate> certificate{};
};

/// Solutions that are known for the same routes, under rules whose solutions are this rule's too.
using Starts = std::vector<std::vector<Structure>>;

/// The one way to optimise any scheme. The search may go on until the deadline, and the result is not yet
/// verified. Throws `NoDesignError` if it does not fit the capacities.
Result optimise(const Problem& problem, const Options& options, const Deadline& deadline, Starts starts = {});

/// The public form of a result, under a rule that `solve` offers.
Design design_of(const Problem& problem, Result result);

/// The bound is on the spare cost or, if `joint`, on the total.
Summary summary_of(double working, double spare, double bound, bool joint, Stop stopped);

}  // namespace pcycle
