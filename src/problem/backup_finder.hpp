#pragma once

#include <optional>
#include <string>
#include <vector>

#include "network/cycle_finder.hpp"

namespace pcycle {

/// Finds end-to-end backups, for the rule `path`. A backup shares no link, inner node or risk group with its
/// route. A group that parts the demand's ends does not count, since nothing could survive it.
class BackupFinder {
 public:
  /// Each link has a cost, and each group's links are sorted.
  BackupFinder(const Network& network, const Constraints& constraints);

  /// The places of the groups that cut a route, and that a backup must survive.
  [[nodiscard]] std::vector<std::size_t> groups_of(const Demand& demand) const;
  [[nodiscard]] bool parts(std::size_t group, const Demand& demand) const {
    return islands_[group][index(demand.source)] != islands_[group][index(demand.target)];
  }

  /// The links of an allowed cycle that has a backup for this route, in any order; empty if there is none.
  std::vector<LinkId> cycle_for(const Demand& demand);
  /// The demand on the cheapest route found that has a backup.
  std::optional<Demand> rerouted(const Demand& demand);
  /// Why a route has no backup, with the cure if there is one.
  std::string why_none(const Demand& demand);
  /// The links that its backup must avoid, sorted. The route may be only a start.
  [[nodiscard]] std::vector<LinkId> barred_by(const Demand& demand) const;

 private:
  [[nodiscard]] std::vector<LinkId> way_round(const Demand& demand) const;
  std::optional<Demand> search_routes(const Demand& demand);

  const Network& network_;
  const Constraints& constraints_;
  Adjacency hops_;
  BlockMap blocks_;
  CycleFinder limits_;
  DisjointPaths pairs_;
  std::vector<std::vector<std::size_t>> groups_;  ///< of each link
  std::vector<std::vector<NodeId>> islands_;      ///< for each group, each node's component without it
};

}  // namespace pcycle
