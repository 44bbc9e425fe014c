#pragma once

#include <optional>
#include <vector>

#include "base/deadline.hpp"
#include "base/workers.hpp"
#include "design/certifier.hpp"
#include "design/history.hpp"
#include "model/rules.hpp"
#include "problem/problem.hpp"

namespace pcycle {

/// What the searches for one design share.
struct Job {
  const Problem& problem;
  const Options& options;
  Deadline deadline;
  Workers workers{options.threads};
  History history{};
  /// For a search that is only a step to another: whether it may end, after this much work.
  std::function<bool(double)> is_enough = [](double /*work*/) { return false; };

  /// Takes the cost and the bound from `now`.
  void report(Progress now, double work) {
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
  std::vector<Cycle> cycles{};
  /// On their routes. A demand may appear several times.
  std::vector<Demand> demands{};
  double bound = 0;
  Stop stopped = Stop::unknown;
  std::optional<Design::Untraded> before_few_cycles{};
  /// For each listed failure, its part of the spare cost. Empty if that is not known.
  std::vector<double> cost_shares{};
  Proof proof{};
};

/// By whichever of the following suits the problem.
Outcome search_for(Job& job);

/// For a problem with single failures only.
Outcome search_at_once(Job& job);

/// For a problem with failures of several links. Most of them bind nothing, so each round solves a relaxation
/// that has only those that earlier designs fell short of.
Outcome search_in_rounds(Job& job);

/// For the rules `segment` and `path`.
Outcome search_with_backups(Job& job);

/// If what was found overruns the capacities, searches again for the fewest channels beyond them, whatever
/// the cost. Takes a design that fits, or else throws `NoDesignError` with what is proven.
void insist_on_capacities(const Job& job, Outcome& found);

}  // namespace pcycle
