#pragma once

#include <optional>

#include "base/deadline.hpp"
#include "base/workers.hpp"
#include "pcycle/compare.hpp"
#include "problem/problem.hpp"
#include "verify/backups.hpp"
#include "verify/walks.hpp"

namespace pcycle {

/// One scheme's turn in a comparison.
struct Contest {
  /// With costs and working routes.
  const Network& network;
  Options options;
  Deadline deadline;
  Workers workers{options.threads};

  // Solutions so far, for the schemes that contain theirs to start from.
  std::optional<Design> node_design{};
  std::vector<std::vector<WalkCopies>> walks{};
  std::optional<BackupPlan> shared_paths{};
};

// Each optimises a scheme, and has its result replayed.

SchemeResult p_cycles(Contest& contest, Protection rule);
SchemeResult closed_walks(Contest& contest, bool encircling);
SchemeResult ring_cover(Contest& contest);
SchemeResult shared_link(Contest& contest);
SchemeResult shared_path(Contest& contest);
SchemeResult shared_segment(Contest& contest);
/// It is exact, and so takes the time that it needs. Nothing if it is interrupted.
std::optional<SchemeResult> one_plus_one(const Contest& contest);

Problem problem_of(const Contest& contest, std::string_view rule);
void list_unprotected(const Problem& problem, SchemeResult& result);

/// For the schemes that protect a demand from end to end or not at all.
void give_up(const Network& network, const std::vector<Demand>& demands, SchemeResult& result);

}  // namespace pcycle
