#include "schemes/shared/backup_master.hpp"

#include <cmath>
#include <numeric>
#include <set>

#include "base/work.hpp"
#include "colgen/rounds.hpp"
#include "network/loads.hpp"

namespace pcycle {
namespace {

constexpr double lp_noise = 1e-6;
constexpr int most_idle_rounds = 8;
/// The worst failures of a link that one round adds.
constexpr std::size_t pinches_a_link = 3;

}  // namespace

BackupMaster::BackupMaster(const Sharing& sharing, const BackupPlan& start)
    : sharing_(sharing), spare_bounds_(sharing.link_count(), {0, lp::infinity}) {
  std::vector<lp::Row> rows;
  std::vector<lp::Column> columns;
  for (const double cost : sharing.costs()) columns.push_back({cost});
  std::vector<Backup> first;
  for (int job = 0; job < size_of(sharing.jobs()); ++job) {
    // A job may go without at a high price, so that no bounds on spare units make the program infeasible.
    constexpr double dearer = 100;
    const auto units = static_cast<double>(sharing.jobs()[job].units);
    all_units_ += units;
    rows.push_back({units, lp::infinity});
    columns.push_back(
        {dearer * (1 + sum_along(start.paths[job].backups.front().links, sharing.costs())), {{job, 1}}});
    for (const auto& backup : start.paths[job].backups) first.push_back({job, backup.links});
  }
  simplex_.add_rows(rows);
  simplex_.add_columns(columns);
  add_backups(std::move(first));
}

std::vector<std::vector<int>> BackupMaster::pinches_by_failure() const {
  std::vector<std::vector<int>> found(sharing_.failure_count());
  for (int i = 0; i < size_of(pinches_); ++i) found[pinches_[i].failure].push_back(i);
  return found;
}

void BackupMaster::add_backups(std::vector<Backup> fresh) {
  const auto pinches = pinches_by_failure();
  std::vector<lp::Column> columns;
  for (Backup& backup : fresh) {
    lp::Column& column = columns.emplace_back(lp::Column{0, {{backup.job, 1}}});
    for (const int failure : sharing_.failures(backup.job)) {
      for (const int pinch : pinches[failure]) {
        const auto link = static_cast<LinkId>(pinches_[pinch].link);
        if (std::find(backup.path.begin(), backup.path.end(), link) != backup.path.end())
          column.entries.push_back({first_pinch() + pinch, -1});
      }
    }
    backups_.push_back(std::move(backup));
  }
  simplex_.add_columns(columns);
}

void BackupMaster::add_pinches(const std::vector<Pinch>& fresh) {
  std::vector<std::vector<int>> on_link(sharing_.link_count());
  std::vector<std::vector<lp::Entry>> members;
  for (const Pinch& pinch : fresh) {
    on_link[pinch.link].push_back(size_of(members));
    members.push_back({{pinch.link, 1}});
    pinches_.push_back(pinch);
  }
  for (int i = 0; i < size_of(backups_); ++i) {
    const auto& failures = sharing_.failures(backups_[i].job);
    for (const LinkId link : backups_[i].path) {
      for (const int row : on_link[index(link)]) {
        if (std::binary_search(failures.begin(), failures.end(), fresh[row].failure))
          members[row].push_back({first_backup() + i, -1});
      }
    }
  }
  simplex_.add_rows(std::vector<lp::Row>(fresh.size(), {0, lp::infinity}), members);
  simplex_.expect_violations();
}

/// By failure, then by link.
std::vector<std::vector<double>> BackupMaster::loads() {
  std::vector<std::vector<double>> all(sharing_.failure_count(), std::vector<double>(sharing_.link_count()));
  const auto values = simplex_.values().subspan(first_backup());
  for (std::size_t i = 0; i < backups_.size(); ++i) {
    if (values[i] <= 0) continue;
    for (const int failure : sharing_.failures(backups_[i].job)) {
      for (const LinkId link : backups_[i].path) all[failure][index(link)] += values[i];
    }
  }
  own_work_ += work::sparse_entry * sharing_.failure_count() * sharing_.link_count();
  return all;
}

std::vector<BackupMaster::Pinch> BackupMaster::overloads(
    const std::vector<std::vector<double>>& loads) const {
  std::set<std::pair<int, int>> held;
  for (const Pinch& pinch : pinches_) held.emplace(pinch.failure, pinch.link);
  std::vector<Pinch> found;
  for (int link = 0; link < sharing_.link_count(); ++link) {
    const double spare = simplex_.values()[link];
    std::vector<std::pair<double, int>> over;
    for (int failure = 0; failure < sharing_.failure_count(); ++failure) {
      if (loads[failure][link] > spare + lp_noise && !held.contains({failure, link}))
        over.emplace_back(-loads[failure][link], failure);
    }
    std::sort(over.begin(), over.end());
    for (std::size_t i = 0; i < std::min(over.size(), pinches_a_link); ++i)
      found.push_back({over[i].second, link});
  }
  return found;
}

/// Lagrange's bound: at any prices on the pinches, each job pays for its cheapest backup, and each link's
/// spare units for what those prices leave of their cost.
std::vector<BackupMaster::Backup> BackupMaster::price(const std::vector<std::vector<double>>& loads) {
  const auto duals = simplex_.duals();
  const auto price_of = [&](int pinch) { return std::max(0.0, duals[first_pinch() + pinch]); };
  std::vector<double> unpaid = sharing_.costs();
  for (int i = 0; i < size_of(pinches_); ++i) unpaid[pinches_[i].link] -= price_of(i);
  double bound = 0;
  for (int link = 0; link < sharing_.link_count(); ++link) {
    bound += unpaid[link] * (unpaid[link] >= 0 ? spare_bounds_[link].lower
                                               : std::min(spare_bounds_[link].upper, all_units_));
  }
  const auto pinches = pinches_by_failure();
  const auto spare = simplex_.values();
  std::vector<Backup> fresh;
  for (int job = 0; job < size_of(sharing_.jobs()); ++job) {
    std::vector<double> weights(sharing_.link_count());
    for (const int failure : sharing_.failures(job)) {
      for (const int pinch : pinches[failure]) weights[pinches_[pinch].link] += price_of(pinch);
    }
    Path path = sharing_.lightest_backup(job, weights);
    const double least = sum_along(path, weights);
    bound += least * static_cast<double>(sharing_.jobs()[job].units);
    if (least >= duals[job] - lp_noise) continue;
    // Most links have no price. Of the paths that then tie, a short one with room to spare is the most use.
    constexpr double tie_break = 1e-5;
    std::vector<double> tilted = weights;
    for (int link = 0; link < sharing_.link_count(); ++link) {
      double busiest = 0;
      for (const int failure : sharing_.failures(job)) busiest = std::max(busiest, loads[failure][link]);
      tilted[link] += tie_break * (busiest > spare[link] - 1 ? 5 : 1);
    }
    Path roomy = sharing_.lightest_backup(job, tilted);
    fresh.push_back({job, std::move(sum_along(roomy, weights) < duals[job] - lp_noise ? roomy : path)});
  }
  own_work_ += work::path_link * sharing_.link_count() * size_of(sharing_.jobs());
  bound_ = std::max(bound_, bound);
  return fresh;
}

void BackupMaster::drop_idle() {
  const auto drop = [](auto& items, int first, const auto& is_idle) {
    std::vector<int> places;
    for (int i = 0; i < size_of(items); ++i) {
      items[i].idle_rounds = is_idle(first + i) ? items[i].idle_rounds + 1 : 0;
      if (items[i].idle_rounds > most_idle_rounds) places.push_back(first + i);
    }
    std::erase_if(items, [](const auto& item) { return item.idle_rounds > most_idle_rounds; });
    return places;
  };
  const auto columns = drop(backups_, first_backup(), [&](int column) {
    return !simplex_.column_is_basic(column) && simplex_.values()[column] < lp_noise;
  });
  const auto rows = drop(pinches_, first_pinch(), [&](int row) { return simplex_.slack_is_basic(row); });
  simplex_.remove_columns(columns);
  simplex_.remove_rows(rows);
}

bool BackupMaster::generate(const Deadline& deadline, double enough) {
  constexpr int most_rounds = 5000;
  bound_ = 0;
  double last_drop = lp::infinity;
  return generate_columns(
      most_rounds,
      [&] { return !deadline.passed() && simplex_.solve(deadline) == lp::Simplex::Status::optimal; },
      [&] {
        const auto now = loads();
        if (const std::vector<Pinch> pinches = overloads(now); !pinches.empty()) {
          add_pinches(pinches);
          return true;
        }
        std::vector<Backup> fresh = price(now);
        if (fresh.empty() || bound_ >= std::min(enough, objective() - lp_noise)) return false;
        if (objective() < last_drop - lp_noise)
          drop_idle();  // only after progress, so that it cannot go round in circles
        last_drop = objective();
        add_backups(std::move(fresh));
        return true;
      });
}

std::vector<double> BackupMaster::spare() const {
  const auto values = simplex_.values().first(sharing_.link_count());
  return {values.begin(), values.end()};
}

std::vector<Share> BackupMaster::shares() const {
  std::vector<Share> all;
  const auto values = simplex_.values().subspan(first_backup());
  for (std::size_t i = 0; i < backups_.size(); ++i) {
    if (values[i] > lp_noise) all.push_back({backups_[i].job, backups_[i].path, values[i]});
  }
  return all;
}

void BackupMaster::bound_spare(int link, lp::Row bounds) {
  if (bounds.lower == spare_bounds_[link].lower && bounds.upper == spare_bounds_[link].upper) return;
  spare_bounds_[link] = bounds;
  simplex_.set_column_bounds(link, bounds.lower, bounds.upper);
}

bool BackupMaster::round_up_backups(double share, Random& random) {
  constexpr double whole = 1e-5;
  std::vector<std::pair<double, int>> fractional;
  for (int i = 0; i < size_of(backups_); ++i) {
    const double value = simplex_.values()[first_backup() + i];
    const double part = value - std::floor(value + whole);
    if (part > whole) fractional.emplace_back(part + 0.2 * random.unit(), i);
  }
  std::sort(fractional.begin(), fractional.end(), std::greater());
  fractional.resize(std::min(fractional.size(), 1 + static_cast<std::size_t>(share * size_of(fractional))));
  std::set<int> jobs;
  for (const auto& [part, i] : fractional) {
    const int column = first_backup() + i;
    if (jobs.insert(backups_[i].job).second)
      simplex_.set_column_bounds(column, std::ceil(simplex_.values()[column]), lp::infinity);
  }
  return !fractional.empty();
}

}  // namespace pcycle
