#pragma once

#include <span>
#include <vector>

#include "base/workers.hpp"
#include "colgen/duals.hpp"
#include "network/quick_paths.hpp"
#include "problem/problem.hpp"

namespace pcycle {

/// Units that are rerouted together: all on one link, a demand, or a demand's part in one block.
struct WorkingPath : Demand {
  /// The place of that demand in the network.
  std::optional<std::size_t> demand{};
  /// Where backups are fussy: the links that its own must avoid, sorted.
  std::vector<LinkId> barred{};
};

std::vector<WorkingPath> working_paths(const Problem& problem);

/// The least spare capacity on which working paths can be rerouted between their ends, if those that no
/// single failure cuts together may share it. With a working path for each link, that is shared link
/// restoration; with one for each demand, shared path protection. If it is `segmented`, it is Xu, Xiong and
/// Qiao's shared segment protection: a backup is a chain of *legs*, each for one of some overlapping
/// segments, and a failure in an overlap falls to the later. Each unit may count that from either end.
///
/// Each working path that has a backup is a need. A column is one spare unit on a link, or one unit of a need
/// on a backup. For each failure and link, a lazy row holds the backups within the spare units. The totals
/// are the links' spare units.
class SharedScheme : public Scheme {
 public:
  /// Links, by their places in the network.
  using Path = std::vector<int>;
  /// Of the links, for a leg that these failures need.
  using Weights = std::function<std::vector<double>(std::span<const int>)>;

  /// It stands in for the working path between the places `from` and `to`. It is taken when a link from
  /// `from` up to `until` fails, or the node after such a link.
  struct Leg {
    int from;
    int to;
    int until;
    std::span<const int> links;
  };

  /// Only backups from end to end can heed risk groups, whole services and latency limits.
  SharedScheme(const Problem& problem, const Workers& workers);

  /// Demands, by their places. Only backups from end to end can be lacking.
  [[nodiscard]] const std::vector<std::size_t>& without_backup() const { return without_backup_; }
  /// The needs' working paths, and after them, if it is segmented, the same read backwards.
  [[nodiscard]] const std::vector<WorkingPath>& working() const { return working_; }

  [[nodiscard]] int link_count() const { return size_of(costs_); }
  [[nodiscard]] int failure_count() const { return failure_count_; }
  [[nodiscard]] const std::vector<double>& costs() const { return costs_; }
  [[nodiscard]] int lazy_row(int failure, int link) const {
    return formulation_.need_count + failure * link_count() + link;
  }
  /// A leg shares no link and no inner node with its segment. Once the deadline has passed, any backup will
  /// do.
  [[nodiscard]] Key lightest_backup(int need, const Weights& weights, const Deadline& deadline) const;
  /// By the costs of its links, with no regard to sharing. It takes no search.
  [[nodiscard]] const Key& cheapest_backup(int need) const { return cheapest_backups_[need].second; }

  // A spare unit's key is its link. A backup's is its legs, and then its place in `working_`. A leg is its
  // links, and unless it is the last, the negatives of its `to` and `until`.
  [[nodiscard]] static bool is_backup(const Key& key) { return key.size() > 1; }
  [[nodiscard]] int need_of(const Key& backup) const { return backup.back() % formulation_.need_count; }
  [[nodiscard]] std::vector<Leg> legs_of(const Key& backup) const;
  [[nodiscard]] std::span<const int> failures_of(int way, int from, int until) const;
  /// Calls `visit(failure, link)` for each unit of load that a backup makes.
  template <class Visit>
  void for_each_load(const Key& backup, const Visit& visit) const {
    for (const Leg& leg : legs_of(backup)) {
      for (const int failure : failures_of(backup.back(), leg.from, leg.until)) {
        for (const int link : leg.links) visit(failure, link);
      }
    }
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
  void find_cheapest_backups(const Workers& workers);
  [[nodiscard]] Path lightest(const WorkingPath& working, int from, int to,
                              const std::vector<double>& weights) const;
  /// A weight, and the legs of a key.
  using Chain = std::pair<double, Key>;
  [[nodiscard]] Chain lightest_chain(int way, const Weights& weights, const Deadline& deadline) const;

  bool segmented_;
  Adjacency hops_;
  QuickPaths quick_paths_;
  std::vector<double> costs_;  ///< on the formulation's scale
  int failure_count_ = 0;
  std::vector<std::size_t> without_backup_;
  std::vector<Chain> cheapest_backups_;  ///< for each need, with its whole key
  // For each *way*: the needs, and then, if it is segmented, the needs read backwards.
  std::vector<WorkingPath> working_;
  std::vector<std::vector<int>> failures_;  ///< in the order of the path
};

}  // namespace pcycle
