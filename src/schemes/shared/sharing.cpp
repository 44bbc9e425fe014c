#include "schemes/shared/sharing.hpp"

#include <cmath>

#include "base/shortest_paths.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"

namespace pcycle {

Sharing::Sharing(const Network& network, std::vector<Demand> working)
    : hops_(adjacency(network)), costs_(link_costs(network)) {
  double paid = 0;
  double hops = 0;
  for (Demand& demand : working) {
    const Path backup = lightest(demand, costs_);
    paid += sum_along(backup, costs_);
    hops += size_of(backup);
    (backup.empty() ? without_backup_ : jobs_).push_back(std::move(demand));
  }
  constexpr double widest_span = 1e15;  // that the solver takes
  const double dearest = costs_.empty() ? 0 : *std::max_element(costs_.begin(), costs_.end());
  if (dearest > 0)
    cost_scale_ =
        std::ldexp(1.0, std::ilogb(std::max({paid / std::max(hops, 1.0), dearest / widest_span, 1e-300})));
  for (double& cost : costs_) cost /= cost_scale_;
  for (const Demand& job : jobs_) {
    std::vector<int>& failures = failures_.emplace_back();
    for (const LinkId link : job.route_links) failures.push_back(static_cast<int>(link));
    for (std::size_t i = 1; i + 1 < job.route.size(); ++i)
      failures.push_back(link_count() + static_cast<int>(job.route[i]));
    std::sort(failures.begin(), failures.end());
  }
}

Path Sharing::lightest(const Demand& working, const std::vector<double>& weights) const {
  std::vector<bool> barred(hops_.size());
  for (std::size_t i = 1; i + 1 < working.route.size(); ++i) barred[index(working.route[i])] = true;
  const ShortestPaths paths(
      hops_.size(), index(working.source),
      [&](std::size_t at, const auto& step) {
        for (const auto [to, link] : hops_[at]) {
          // Any other working link has an inner node at one end.
          if (!barred[index(to)] && link != working.route_links.front())
            step(index(to), weights[index(link)], index(link));
        }
      },
      index(working.target));
  Path path;
  for (const std::size_t link : paths.steps_to(index(working.target))) path.push_back(link_at(link));
  return path;
}

namespace {

/// An exact account of what each failure puts on each link.
class BackupLedger {
 public:
  BackupLedger(const Sharing& sharing, const std::vector<double>& planned)
      : sharing_(sharing),
        loads_(sharing.failure_count(), std::vector<Units>(sharing.link_count())),
        plan_{{}, std::vector<Units>(sharing.link_count())} {
    for (const Demand& job : sharing.jobs()) {
      plan_.paths.push_back({job});
      left_.push_back(job.units);
    }
    for (const double units : planned) planned_.push_back(std::llround(units));
    planned_.resize(sharing.link_count());
  }

  void put(int job, const Path& path, Units units) {
    units = std::min(units, left_[job]);
    if (units <= 0) return;
    left_[job] -= units;
    auto& backups = plan_.paths[job].backups;
    const auto same = std::find_if(backups.begin(), backups.end(),
                                   [&](const auto& backup) { return backup.links == path; });
    (same == backups.end() ? backups.emplace_back(ProtectedPath::Backup{path}) : *same).units += units;
    for (const int failure : sharing_.failures(job)) {
      for (const LinkId link : path)
        plan_.spare[index(link)] = std::max(plan_.spare[index(link)], loads_[failure][index(link)] += units);
    }
  }

  /// Small batches share more, and take longer.
  void put_the_rest(int job, bool at_once) {
    constexpr double for_shorter_paths = 1e-3;
    while (left_[job] > 0) {
      const Units batch = at_once ? left_[job] : left_[job] > 3 ? left_[job] * 3 / 4 : 1;
      std::vector<Units> busiest(sharing_.link_count());
      for (const int failure : sharing_.failures(job)) {
        std::transform(busiest.begin(), busiest.end(), loads_[failure].begin(), busiest.begin(),
                       [](Units a, Units b) { return std::max(a, b); });
      }
      std::vector<double> weights = sharing_.costs();
      for (int link = 0; link < sharing_.link_count(); ++link) {
        const Units added =
            std::max<Units>(0, busiest[link] + batch - std::max(plan_.spare[link], planned_[link]));
        weights[link] *= static_cast<double>(added) + for_shorter_paths;
      }
      put(job, sharing_.lightest_backup(job, weights), batch);
    }
  }

  BackupPlan take() { return std::move(plan_); }

 private:
  const Sharing& sharing_;
  std::vector<std::vector<Units>> loads_;
  BackupPlan plan_;
  std::vector<Units> left_;
  std::vector<Units> planned_;
};

}  // namespace

BackupPlan complete_backups(const Sharing& sharing, const std::vector<Share>& shares,
                            const std::vector<double>& planned, const Deadline& deadline) {
  constexpr double solver_tolerance = 1e-5;
  BackupLedger ledger(sharing, planned);
  for (const auto& [job, path, units] : shares)
    ledger.put(job, path, static_cast<Units>(units + solver_tolerance));
  for (int job = 0; job < size_of(sharing.jobs()); ++job) ledger.put_the_rest(job, deadline.passed());
  return ledger.take();
}

}  // namespace pcycle
