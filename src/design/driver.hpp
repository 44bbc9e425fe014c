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

/// For a rule that `solve` offers: shortens the restored paths, and parts the bands of a flexible grid.
void finish_switching(const Problem& problem, Result& result, const Options& options,
                      const Deadline& deadline);

/// `solve`, which may start from these cycles of the network.
Design solve_from(const Network& network, const Options& options, const std::vector<Cycle>& cycles);

struct PairedRoutes {
  Network network;
  /// The best pairs cost at most this much less in all. It is 0 unless a search gave up.
  double doubt = 0;
};

/// For 1+1 with risk groups, latency limits or a detour: each demand on the route that makes the cheapest
/// pair with its backup. One for which none is found stays where it is.
PairedRoutes paired_routes(const Problem& problem, std::optional<int> detour, const Workers& workers,
                           const Deadline& deadline);

/// The public form of a result, under a rule that `solve` offers.
Design design_of(const Problem& problem, Result result);

/// The bound is on the spare cost or, if `joint`, on the total.
Summary summary_of(double working, double spare, double bound, bool joint, Stop stopped);

}  // namespace pcycle
