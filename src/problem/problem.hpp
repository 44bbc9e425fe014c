#pragma once

#include <vector>

#include "pcycle/solve.hpp"
#include "problem/damage.hpp"

namespace pcycle {

/// What is to be designed, once options and a kept design have been applied to a network.
struct Problem {
  /// How far a demand's route may be changed.
  struct Leeway {
    int most_hops = 0;  ///< 0: not at all
    double least_cost = 0;
  };

  /// Each link has its cost, and each demand its route, or one to start from.
  Network network;
  Protection rule = Protection::node;
  Constraints constraints{};
  /// One for each demand; empty if all routes are fixed.
  std::vector<Leeway> leeway{};
  std::vector<Cycle> kept_cycles{};
  std::vector<Demand> kept_routes{};
  /// The failures of several links, with their losses, and for each the gaps that are to be restored. A
  /// relaxation leaves some gaps out.
  std::vector<MultipleFailure> failures{};
  std::vector<std::vector<Gap>> gaps{};
  std::vector<UnprotectedDemand> unprotected_demands{};
  /// For `segment`: the cycles of a design under `node`, if one is at hand.
  std::optional<std::vector<Cycle>> start{};
};

/// A first design for more would take longer than the usual time limit.
constexpr std::size_t most_demands_for_path = 25'000;

/// Throws `InputError` for an option out of range, or a kept design that does not fit the network.
Problem problem_for(const Network& network, const Options& options);

}  // namespace pcycle
