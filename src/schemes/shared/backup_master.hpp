#pragma once

#include <vector>

#include "lp/simplex.hpp"
#include "schemes/shared/sharing.hpp"

namespace pcycle {

/// The linear program of a `Sharing`, over the backups found so far. Its first columns are the links' spare
/// units. It has a row for each job, and one for each *pinch*: a failure that has been seen to overload a
/// link.
class BackupMaster {
 public:
  BackupMaster(const Sharing& sharing, const BackupPlan& start);

  /// Solves, adding pinches and backups, until it is optimal or its bound passes `enough`. Returns false if
  /// time ran out first.
  bool generate(const Deadline& deadline, double enough);

  /// From the prices of the last `generate` alone: no plan within the bounds on spare units is cheaper.
  [[nodiscard]] double bound() const { return bound_; }
  [[nodiscard]] double objective() const { return simplex_.objective(); }
  [[nodiscard]] std::vector<double> spare() const;
  [[nodiscard]] std::vector<Share> shares() const;

  [[nodiscard]] lp::Row spare_bounds(int link) const { return spare_bounds_[link]; }
  void bound_spare(int link, lp::Row bounds);
  /// Rounds up about this share of the backups that carry a fraction. Returns false if none does.
  bool round_up_backups(double share, Random& random);

  [[nodiscard]] double work() const { return simplex_.work() + own_work_; }

 private:
  struct Backup {
    int job;
    Path path;
    int idle_rounds = 0;
  };
  struct Pinch {
    int failure;
    int link;
    int idle_rounds = 0;
  };

  [[nodiscard]] int first_backup() const { return sharing_.link_count() + size_of(sharing_.jobs()); }
  [[nodiscard]] int first_pinch() const { return size_of(sharing_.jobs()); }
  [[nodiscard]] std::vector<std::vector<int>> pinches_by_failure() const;
  void add_backups(std::vector<Backup> fresh);
  void add_pinches(const std::vector<Pinch>& fresh);
  [[nodiscard]] std::vector<std::vector<double>> loads();
  [[nodiscard]] std::vector<Pinch> overloads(const std::vector<std::vector<double>>& loads) const;
  std::vector<Backup> price(const std::vector<std::vector<double>>& loads);
  void drop_idle();

  const Sharing& sharing_;
  lp::Simplex simplex_;
  std::vector<Backup> backups_;
  std::vector<Pinch> pinches_;
  std::vector<lp::Row> spare_bounds_;
  double all_units_ = 0;
  double bound_ = 0;
  double own_work_ = 0;
};

}  // namespace pcycle
