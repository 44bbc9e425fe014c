#pragma once

#include <span>
#include <vector>

#include "colgen/duals.hpp"
#include "network/graph.hpp"
#include "verify/backups.hpp"

namespace pcycle {

/// The least spare capacity on which working paths can be rerouted between their ends, if those that no
/// single failure cuts together may share it. With a working path for each link, that is shared link
/// restoration; with one for each demand, shared path protection.
///
/// Each working path that has a backup is a need. A column is one spare unit on a link, or one unit of a need
/// on a backup. For each failure and link, a lazy row holds the backups within the spare units. The totals
/// are the links' spare units.
class SharedScheme : public Scheme {
 public:
  /// Links, by their places in the network.
  using Path = std::vector<int>;

  /// Each link has a cost.
  SharedScheme(const Network& network, std::vector<Demand> working);

  [[nodiscard]] const std::vector<Demand>& without_backup() const { return without_backup_; }
  [[nodiscard]] BackupPlan plan_of(const Solution& solution) const;

  [[nodiscard]] int link_count() const { return size_of(costs_); }
  [[nodiscard]] int failure_count() const { return failure_count_; }
  [[nodiscard]] const std::vector<double>& costs() const { return costs_; }
  /// Those that cut a need's working path.
  [[nodiscard]] const std::vector<int>& failures(int need) const { return failures_[need]; }
  [[nodiscard]] int lazy_row(int failure, int link) const {
    return formulation_.need_count + failure * link_count() + link;
  }
  /// It shares no link and no inner node with the working path.
  [[nodiscard]] Path lightest_backup(int need, const std::vector<double>& weights) const {
    return lightest(working_[need], weights);
  }

  // A spare unit's key is its link. A backup's is its links, and then its need.
  [[nodiscard]] static Key backup_key(int need, Path path);
  [[nodiscard]] static bool is_backup(const Column& column) { return column.key.size() > 1; }
  [[nodiscard]] static int need_of(const Column& backup) { return backup.key.back(); }
  [[nodiscard]] static std::span<const int> path_of(const Column& backup) {
    return std::span(backup.key).first(backup.key.size() - 1);
  }

  /// For each failure, then each link: the backups' units on it, less its spare units.
  [[nodiscard]] std::vector<double> overloads(const Fractional& fractional) const;

  ColumnPtr column(const Key& key) override;
  std::unique_ptr<Pricer> pricer(SearchState& state, Pool& pool) override;
  std::vector<double> shortfall_penalties(Pool& pool) override;
  Solution complete(const Fractional& fractional, const Deadline& deadline) override;
  [[nodiscard]] std::vector<Cover> lazy_covers(const Column& column) const override;
  [[nodiscard]] std::vector<int> violated_rows(const Fractional& fractional) const override;

 private:
  [[nodiscard]] Path lightest(const Demand& working, const std::vector<double>& weights) const;

  Adjacency hops_;
  std::vector<double> costs_;  ///< on the formulation's scale
  int failure_count_ = 0;
  std::vector<Demand> without_backup_;
  // For each need.
  std::vector<Demand> working_;
  std::vector<std::vector<int>> failures_;
  std::vector<double> cheapest_backups_;
};

}  // namespace pcycle
