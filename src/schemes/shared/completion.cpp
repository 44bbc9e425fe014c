// Rounds the backups down, and puts the other units where they add the least spare capacity.

#include <cmath>
#include <map>

#include <numeric>
#include "schemes/shared/scheme.hpp"

namespace pcycle {
namespace {

/// An exact account of what each failure puts on each link.
class BackupLedger {
 public:
  explicit BackupLedger(const SharedScheme& scheme)
      : scheme_(scheme),
        loads_(scheme.failure_count(), std::vector<Units>(scheme.link_count())),
        spare_(scheme.link_count()),
        planned_(scheme.link_count()),
        left_(scheme.formulation().required),
        backups_(left_.size()) {}

  /// A link is taken to have these units already, as long as some backup uses them.
  void plan_spare(int link, double units) { planned_[link] = std::llround(units); }

  void put(const Key& backup, Units units) {
    const int need = scheme_.need_of(backup);
    units = std::min(units, left_[need]);
    if (units <= 0) return;
    left_[need] -= units;
    backups_[need][backup] += units;
    scheme_.for_each_load(backup, [&](int failure, int link) {
      spare_[link] = std::max(spare_[link], loads_[failure][link] += units);
    });
  }

  [[nodiscard]] bool is_whole(int need) const { return must_stay_whole(scheme_.working()[need]); }

  /// Whole services round badly, so each in turn takes the backup that then adds least, while that saves.
  void move_whole_services(const Deadline& deadline) {
    std::ranges::fill(planned_, 0);
    for (double before = any_length; cost() < before && !deadline.passed();) {
      before = cost();
      for (int need = 0; need < size_of(left_); ++need) {
        if (!is_whole(need) || deadline.passed()) continue;
        const auto old = backups_[need].extract(backups_[need].begin());
        left_[need] = old.mapped();
        scheme_.for_each_load(old.key(),
                              [&](int failure, int link) { loads_[failure][link] -= old.mapped(); });
        const std::span<const int> links = scheme_.legs_of(old.key()).front().links;
        for (const int link : links) {
          spare_[link] = 0;
          for (const std::vector<Units>& load : loads_) spare_[link] = std::max(spare_[link], load[link]);
        }
        put_the_rest(need, deadline);
      }
    }
  }

  /// Small batches share more, and take longer.
  void put_the_rest(int need, const Deadline& deadline) {
    while (left_[need] > 0) {
      if (deadline.passed()) return put(scheme_.cheapest_backup(need), left_[need]);
      const Units batch = is_whole(need) ? left_[need] : left_[need] > 3 ? left_[need] * 3 / 4 : 1;
      put(scheme_.lightest_backup(
              need, [&](std::span<const int> failures) { return added_costs(failures, batch); }, deadline),
          batch);
    }
  }

  Solution solution(SharedScheme& scheme) const {
    Solution solution;
    for (int link = 0; link < size_of(spare_); ++link) {
      if (spare_[link] > 0) solution.columns.push_back({scheme.column({link}), spare_[link]});
    }
    for (int need = 0; need < size_of(backups_); ++need) {
      for (const auto& [backup, units] : backups_[need])
        solution.columns.push_back({scheme.column(backup), units});
    }
    return solution;
  }

 private:
  [[nodiscard]] double cost() const {
    return std::inner_product(spare_.begin(), spare_.end(), scheme_.costs().begin(), 0.0, std::plus(),
                              [](Units units, double each) { return static_cast<double>(units) * each; });
  }

  /// What each link would cost more, if these failures put so many further units on it.
  [[nodiscard]] std::vector<double> added_costs(std::span<const int> failures, Units units) const {
    constexpr double for_shorter_paths = 1e-3;
    std::vector<Units> busiest(spare_.size());
    for (const int failure : failures) {
      std::transform(busiest.begin(), busiest.end(), loads_[failure].begin(), busiest.begin(),
                     [](Units a, Units b) { return std::max(a, b); });
    }
    std::vector<double> weights = scheme_.costs();
    for (std::size_t link = 0; link < spare_.size(); ++link) {
      const Units added = std::max<Units>(0, busiest[link] + units - std::max(spare_[link], planned_[link]));
      weights[link] *= static_cast<double>(added) + for_shorter_paths;
    }
    return weights;
  }

  const SharedScheme& scheme_;
  std::vector<std::vector<Units>> loads_;  ///< by failure, then by link
  std::vector<Units> spare_;
  std::vector<Units> planned_;
  std::vector<Units> left_;
  std::vector<std::map<Key, Units>> backups_;
};

}  // namespace

Solution SharedScheme::complete(const Fractional& fractional, const Deadline& deadline) {
  BackupLedger ledger(*this);
  for (const auto& [column, count] : fractional.columns) {
    if (!is_backup(column->key)) {
      ledger.plan_spare(column->key.front(), count);
    } else if (const int need = need_of(column->key); !ledger.is_whole(need)) {
      ledger.put(column->key, rounded_down(count));
    } else if (const Units units = formulation_.required[need]; 2 * count > static_cast<double>(units)) {
      ledger.put(column->key, units);
    }
  }
  for (int need = 0; need < formulation_.need_count; ++need) ledger.put_the_rest(need, deadline);
  ledger.move_whole_services(deadline);
  return ledger.solution(*this);
}

}  // namespace pcycle
