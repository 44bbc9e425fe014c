#pragma once

#include <vector>

#include "base/containers.hpp"
#include "base/deadline.hpp"
#include "network/graph.hpp"
#include "verify/backups.hpp"

namespace pcycle {

using Path = std::vector<LinkId>;

/// The least spare capacity on which working paths can be rerouted between their ends, if those that no
/// single failure cuts together may share it. With a working path for each link, that is shared link
/// restoration; with one for each demand, shared path protection.
class Sharing {
 public:
  /// Each link has a cost.
  Sharing(const Network& network, std::vector<Demand> working);

  /// Those that have a backup. They are called *jobs* here.
  [[nodiscard]] const std::vector<Demand>& jobs() const { return jobs_; }
  [[nodiscard]] const std::vector<Demand>& without_backup() const { return without_backup_; }

  [[nodiscard]] int link_count() const { return size_of(costs_); }
  /// Links, then nodes.
  [[nodiscard]] int failure_count() const { return link_count() + size_of(hops_); }
  /// Those that cut a job, in order.
  [[nodiscard]] const std::vector<int>& failures(int job) const { return failures_[job]; }

  /// Link costs over `cost_scale`, which brings them near 1.
  [[nodiscard]] const std::vector<double>& costs() const { return costs_; }
  [[nodiscard]] double cost_scale() const { return cost_scale_; }

  /// It shares no link and no inner node with the job's working path.
  [[nodiscard]] Path lightest_backup(int job, const std::vector<double>& weights) const {
    return lightest(jobs_[job], weights);
  }

 private:
  [[nodiscard]] Path lightest(const Demand& working, const std::vector<double>& weights) const;

  Adjacency hops_;
  std::vector<double> costs_;
  double cost_scale_ = 1;
  std::vector<Demand> jobs_;
  std::vector<Demand> without_backup_;
  std::vector<std::vector<int>> failures_;
};

/// Some of a job's units on one backup. A solver's count may be fractional, or wrong.
struct Share {
  int job = 0;
  Path path;
  double units = 0;
};

/// Rounds the shares down, and puts the other units where they add the least spare capacity. Links are
/// taken to have their `planned` spare units already, as long as some backup uses them.
BackupPlan complete_backups(const Sharing& sharing, const std::vector<Share>& shares,
                            const std::vector<double>& planned, const Deadline& deadline);

}  // namespace pcycle
