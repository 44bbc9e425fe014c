#pragma once

#include <limits>
#include <string>
#include <vector>

#include "base/workers.hpp"
#include "pcycle/network.hpp"

namespace pcycle {

/// Units on one working path, and the paths between its ends that they move to when it is cut.
struct ProtectedPath {
  struct Backup {
    std::vector<LinkId> links;  ///< in the working path's direction
    Units units = 0;
    /// It may stand in for only a segment, between these places in the working path. It is then used when a
    /// link from `from` up to `until` fails, or the node after such a link.
    std::size_t from = 0;
    std::size_t to = whole;
    std::size_t until = whole;
  };
  static constexpr std::size_t whole = std::numeric_limits<std::size_t>::max();

  Demand working;
  std::vector<Backup> backups{};
};

/// What any scheme comes to that is not made of p-cycles.
struct BackupPlan {
  std::vector<ProtectedPath> paths;
  /// For each link.
  std::vector<Units> spare;
};

/// Fails each link, and each node inside a working path. Returns a sentence for each path whose backups
/// are not enough, are not paths or are cut too, and for each link that they overload.
std::vector<std::string> replay_backups(const Network& network, const BackupPlan& plan,
                                        const Workers& workers);

/// Whether the plan's working paths and those `given_up` have all units on each link that is no bridge and,
/// with `nodes`, on each two links in a row that lie in one block.
bool holds_all_traffic(const Network& network, const BackupPlan& plan, const std::vector<Demand>& given_up,
                       bool nodes);

}  // namespace pcycle
