#pragma once

#include <vector>

#include "base/workers.hpp"
#include "model/needs.hpp"
#include "network/services.hpp"
#include "pcycle/solve.hpp"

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
  Rule rule;
  Constraints constraints;
  /// The risk groups and pairs that the constraints ask for.
  std::vector<MultipleFailure> listed;
  Failures failures;
  /// For each failure. A relaxation leaves out those of some.
  std::vector<std::vector<Need>> needs{};
  /// What cannot be protected on these routes.
  std::vector<Loss> losses{};
  /// One for each demand; empty if all routes are fixed.
  std::vector<Leeway> leeway{};
  /// With what they did for the demands that stay, if the rule is the same and names its demands.
  std::vector<Structure> kept_cycles{};
  std::vector<Demand> kept_routes{};
  /// For each of those, the demand that it is, or is part of.
  std::vector<std::size_t> kept_places{};
  std::vector<UnprotectedDemand> unprotected_demands{};
  /// The failures know of them too.
  std::vector<SlowService> too_slow{};
  /// On a flexible grid: no arc is longer, and no band of copies may be wider.
  Length longest_arc = any_length;
  Units widest_band = 0;
  /// Under 1+1: the routes have been chosen for their backups, and stay.
  bool has_paired_routes = false;
  /// As in `Summary`.
  std::size_t tied_routes = 0;
};

/// A first design for more would take longer than the usual time limit.
constexpr std::size_t most_demands_for_path = 25'000;

/// Under `Cost::equipment`, gives the links their prices, and `options` the cost `file`. That takes a while,
/// which must not count where the time of a survey is measured.
Network with_prices_settled(Network network, Options& options);

/// Throws `InputError` for an option out of range, or a kept design that does not fit the network.
Problem problem_for(const Network& network, const Options& options);
/// The same for any rule, in place of `options.protect`.
Problem problem_for(const Network& network, const Rule& rule, const Options& options);

/// Whether backups from end to end must heed risk groups or what services ask. The problem then lists the
/// demands that can have none. For plain traffic, the schemes without cycles find that out themselves.
bool has_fussy_backups(const Problem& problem);

/// Under a rule from end to end: for each demand, whether it is to have a backup.
std::vector<bool> backed_up_demands(const Problem& problem);

/// Fills in the needs and the losses for the routes that the problem has.
void survey_damage(Problem& problem, const Workers& workers);

}  // namespace pcycle
