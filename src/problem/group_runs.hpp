#pragma once

#include <map>
#include <optional>
#include <vector>

#include "problem/problem.hpp"

namespace pcycle {

/// What a risk group would ask of any route. A *run* is a path whose links are all in the group.
struct GroupRuns {
  /// Of all runs, with no units.
  std::vector<Need> needs;
  /// For each run in either direction, its places among those. Nothing if it cannot be restored.
  std::map<std::vector<LinkId>, std::optional<std::vector<std::size_t>>> runs;
};

/// Only the runs that are short enough for a free route. Throws `InputError` if they are too many.
GroupRuns runs_of(const Problem& problem, FailureId group);

}  // namespace pcycle
