#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "pcycle/solve.hpp"

// Cycles of one's own. Of each `Cycle`, only the nodes, the links and the copies count. The links may be left
// out where no two are parallel.

namespace pcycle {

struct CyclesFile {
  std::vector<Cycle> cycles{};
  std::vector<std::string> notices{};
};

/// Reads a list of cycles, as JSON or as a table, or those of a design file. A cycle whose copies are not
/// given has one. Throws `InputError` with the line of a cycle that is not simple, not in the network, or
/// ambiguous.
[[nodiscard]] CyclesFile read_cycles(const std::filesystem::path& path, const Network& network);

/// Every simple cycle that `max_hops` and `max_km` allow, the shortest first, with one copy each. Throws
/// `InputError` if there are more than `most`, or on an interrupt.
[[nodiscard]] std::vector<Cycle> list_cycles(const Network& network, const Constraints& limits = {},
                                             std::size_t most = 100'000,
                                             const std::atomic<bool>* interrupt = nullptr);

/// What given cycles achieve.
struct Evaluation {
  /// The units that failures cut, without those that no cycle at all could save.
  struct Tally {
    Units units = 0;
    Units restored = 0;
    /// No use of these cycles restores more. Where that is `restored`, the figure is exact.
    Units most_restored = 0;
  };
  struct Shortfall {
    /// It counts through the links, then the nodes, then the `failures` of `optimised`.
    std::size_t failure = 0;
    Tally tally{};
  };

  double spare_cost = 0;
  /// Summed over all failures.
  Tally tally{};
  /// The share of those units that are restored; 1 if there are none.
  double restorability = 1;
  std::vector<Shortfall> shortfalls{};
  /// What `solve` finds for the same options. Its summary has the lower bound.
  Design optimised{};
  /// The given cycles with their switching plan, if they restore everything.
  std::optional<Design> design{};
};

/// Finds the best use of the cycles under the options' rule and failures. For plain traffic under `link`,
/// `node` and `node_single` that is exact. Throws as `solve` does, and `InputError` for cycles that break a
/// limit or a capacity, and for options that would change the cycles or the routes.
[[nodiscard]] Evaluation evaluate(const Network& network, const std::vector<Cycle>& cycles,
                                  const Options& options = {});

[[nodiscard]] std::string to_json(const Evaluation& evaluation);
/// A row for each failure that falls short.
[[nodiscard]] std::string to_csv(const Evaluation& evaluation);
[[nodiscard]] std::string to_html(const Evaluation& evaluation);

}  // namespace pcycle
