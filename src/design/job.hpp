#pragma once

#include <optional>
#include <vector>

#include "base/deadline.hpp"
#include "base/workers.hpp"
#include "design/certifier.hpp"
#include "design/driver.hpp"
#include "design/history.hpp"

namespace pcycle {

/// What the searches for one design share.
struct Job {
  const Problem& problem;
  const Options& options;
  Deadline deadline;
  Starts starts{};
  Workers workers{options.threads};
  History history{};
  /// For a search that is only a step to another: whether it may end, after this much work.
  std::function<bool(double)> is_enough = [](double /*work*/) { return false; };
  /// What a search before this one leaves: the cost of its design, and whether the clock cut it short.
  double cost_at_hand = std::numeric_limits<double>::infinity();
  bool hurried = false;
  /// And the bound that it has proven.
  double bound_at_hand = 0;

  /// Takes the cost and the bound from `now`.
  void report(Progress now, double work) {
    now.cost = std::min(now.cost, cost_at_hand);
    now.lower_bound = std::max(now.lower_bound, std::min(bound_at_hand, now.cost));
    now.gap = now.cost > 0 ? (now.cost - now.lower_bound) / now.cost : 0;
    now.seconds = deadline.elapsed();
    history.note({work, now.cost, now.lower_bound});
    if (options.on_progress) options.on_progress(now);
  }

  /// It leaves time to make the cycles fewer, if that is asked for.
  [[nodiscard]] Deadline search_deadline() const {
    constexpr double share_before_trade = 0.7;
    return deadline.scaled(problem.constraints.few_cycles ? share_before_trade : 1);
  }
};

/// What a search has found.
struct Outcome {
  std::vector<Structure> structures{};
  /// On their routes. A demand may appear several times.
  std::vector<Demand> demands{};
  double bound = 0;
  Stop stopped = Stop::unknown;
  std::optional<Design::Untraded> before_few_cycles{};
  /// For each listed failure, its part of the spare cost. Empty if that is not known.
  std::vector<double> cost_shares{};
  Proof proof{};
  /// The demands that the search, and not the problem, found to be without a backup.
  std::vector<UnprotectedDemand> given_up{};
};

/// By whichever of the following suits the problem.
Outcome search_for(Job& job);

/// Holds all failures from the start.
Outcome search_at_once(Job& job);

/// For a problem with failures of several links. Most of them bind nothing, so each round solves a relaxation
/// that has only those that earlier designs fell short of.
Outcome search_in_rounds(Job& job);

/// For the rule `segment`, which starts from a design under `node`.
Outcome search_segments(Job& job);

/// For services that are whole or have a latency limit. Simpler problems give the bound and a start.
Outcome search_services(Job& job);

/// For 1+1. It is exact, and so takes the time that it needs. If it is interrupted, its outcome is not valid.
Outcome search_disjoint_pairs(Job& job);

/// If what was found overruns the capacities, searches again for the fewest channels beyond them, whatever
/// the cost. Takes a design that fits, or else throws `NoDesignError` with what is proven.
void insist_on_capacities(const Job& job, Outcome& found);

}  // namespace pcycle
