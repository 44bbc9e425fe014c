#include "schemes/shared/scheme.hpp"

#include <utility>

#include "colgen/costs.hpp"
#include "model/failures.hpp"
#include "network/loads.hpp"
#include "problem/backup_finder.hpp"

namespace pcycle {
namespace {

/// Once no branch is left, a gap stays only if whole spare units do not let the backups be whole.
constexpr int last_dives = 30;
/// The worst failures of a link that join the master at a time.
constexpr std::size_t rows_a_link = 3;

}  // namespace

SharedScheme::SharedScheme(const Problem& problem, const Workers& workers)
    : segmented_(problem.rule.switches == Rule::Switches::along_route),
      hops_(adjacency(problem.network)),
      quick_paths_(problem.network),
      costs_(link_costs(problem.network)),
      working_(working_paths(problem)) {
  const Failures& failures = problem.failures;
  failure_count_ = size_of(failures);
  const BackupFinder finder(problem.network, problem.constraints);
  for (WorkingPath& path : working_) {
    std::vector<int>& cuts = failures_.emplace_back();
    for (std::size_t i = 0; i < path.route_links.size(); ++i) {
      if (i > 0) cuts.push_back(static_cast<int>(failures.of(path.route[i])));
      cuts.push_back(static_cast<int>(Failures::of(path.route_links[i])));
    }
    for (const std::size_t group : finder.groups_of(path))
      cuts.push_back(static_cast<int>(failures.of_listed(group)));
    if (has_fussy_backups(problem)) path.barred = finder.barred_by(path);
  }
  find_cheapest_backups(workers);
  double hops = 0;
  double total = 0;
  for (auto& [cost, backup] : cheapest_backups_) {
    for (const Leg& leg : legs_of(backup)) {
      for (const int link : leg.links) cost += costs_[link];
      hops += size_of(leg.links);
    }
    total += cost;
    formulation_.required.push_back(working_[backup.back()].units);
    formulation_.most_copies += static_cast<double>(formulation_.required.back());
  }
  const double typical = total / std::max(hops, 1.0);
  formulation_.cost_scale =
      cost_scale_for(typical, costs_.empty() ? 0 : *std::max_element(costs_.begin(), costs_.end()));
  formulation_.cost_step = common_step(costs_) / formulation_.cost_scale;
  for (double& cost : costs_) cost /= formulation_.cost_scale;
  formulation_.need_count = size_of(working_);
  formulation_.may_have_traffic.assign(working_.size(), true);
  for (int need = 0; segmented_ && need < formulation_.need_count; ++need) {
    Demand& back = working_.emplace_back(WorkingPath(working_[need]));
    std::swap(back.source, back.target);
    std::reverse(back.route.begin(), back.route.end());
    std::reverse(back.route_links.begin(), back.route_links.end());
    failures_.push_back(std::vector(failures_[need].rbegin(), failures_[need].rend()));
  }
  formulation_.lazy_row_count = failure_count_ * link_count();
  formulation_.tier_ends = {link_count()};
  formulation_.most_copies *= 1 + link_count();  // each unit has a backup, and at most a unit on each link
  formulation_.column_size = link_count() / 8;
  formulation_.tactics = {.dives = {DiveKind::totals_upward}, .last_dives = last_dives};
}

/// The working paths that have none are no needs.
void SharedScheme::find_cheapest_backups(const Workers& workers) {
  constexpr int batch = 64;
  std::vector<Key> backups(working_.size());
  workers.run_in_batches(size_of(working_), batch, [&](int i) {
    backups[i] = lightest_backup(
        i, [&](auto /*failures*/) { return costs_; }, Deadline(0));
  });
  auto paths = std::exchange(working_, {});
  auto failures = std::exchange(failures_, {});
  for (std::size_t i = 0; i < paths.size(); ++i) {
    if (!is_backup(backups[i])) {
      without_backup_.push_back(paths[i].demand.value());
      continue;
    }
    backups[i].back() = size_of(working_);
    cheapest_backups_.emplace_back(0, std::move(backups[i]));
    working_.push_back(std::move(paths[i]));
    failures_.push_back(std::move(failures[i]));
  }
}

ColumnPtr SharedScheme::column(const Key& key) {
  if (key.size() == 1)
    return std::make_shared<Column>(Column{.key = key, .cost = costs_[key.front()], .totals = key});
  return std::make_shared<Column>(Column{.key = key, .covers = {{need_of(key), 1}}});
}

std::vector<double> SharedScheme::shortfall_penalties(Pool& /*pool*/) {
  // Bounds on the spare units can make a backup far dearer than its own links.
  constexpr double dearer = 100;
  std::vector<double> penalties;
  for (const auto& [cost, key] : cheapest_backups_)
    penalties.push_back(dearer * (1 + cost / formulation_.cost_scale));
  return penalties;
}

std::vector<Cover> SharedScheme::lazy_covers(const Column& column) const {
  std::vector<Cover> covers;
  if (!is_backup(column.key)) {
    for (int failure = 0; failure < failure_count_; ++failure)
      covers.push_back({lazy_row(failure, column.key.front()), 1});
    return covers;
  }
  for_each_load(column.key, [&](int failure, int link) { covers.push_back({lazy_row(failure, link), -1}); });
  return covers;
}

std::vector<double> SharedScheme::overloads(const Fractional& fractional) const {
  std::vector<double> all(formulation_.lazy_row_count);
  for (const auto& [column, count] : fractional.columns) {
    for (const auto [row, units] : lazy_covers(*column)) all[row - formulation_.need_count] -= units * count;
  }
  return all;
}

std::vector<int> SharedScheme::violated_rows(const Fractional& fractional) const {
  constexpr double lp_noise = 1e-6;
  const std::vector<double> over = overloads(fractional);
  std::vector<int> rows;
  for (int link = 0; link < link_count(); ++link) {
    std::vector<std::pair<double, int>> worst;
    for (int failure = 0; failure < failure_count_; ++failure) {
      const int row = lazy_row(failure, link);
      if (const double units = over[row - formulation_.need_count]; units > lp_noise)
        worst.emplace_back(-units, row);
    }
    std::sort(worst.begin(), worst.end());
    for (std::size_t i = 0; i < std::min(worst.size(), rows_a_link); ++i) rows.push_back(worst[i].second);
  }
  return rows;
}

}  // namespace pcycle
