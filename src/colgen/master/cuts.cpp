// The rows that join the master as the search goes on: lazy rows, and bounds on totals.

#include <algorithm>

#include "colgen/master/master.hpp"

namespace pcycle {

bool Master::add_violated_rows() {
  if (lazy_rows_.empty()) return false;
  const int first = row_count_;
  for (const int id : scheme_.violated_rows(fractional())) {
    if (lazy_rows_[id - fixed_rows_] != none) continue;
    lazy_rows_[id - fixed_rows_] = row_count_++;
    held_lazy_rows_.push_back({id});
  }
  if (row_count_ == first) return false;
  std::vector<std::vector<lp::Entry>> members(row_count_ - first);
  for (int i = fixed_rows_; i < variable_count(); ++i) {
    if (!variables_[i].column) continue;
    for (const auto [id, units] : scheme_.lazy_covers(*variables_[i].column)) {
      if (const int row = lazy_rows_[id - fixed_rows_]; row >= first)
        members[row - first].push_back({i, static_cast<double>(units)});
    }
  }
  simplex_.add_rows(std::vector<lp::Row>(members.size(), {0, lp::infinity}), members);
  simplex_.expect_violations();
  return true;
}

Duals Master::duals() const {
  BranchingDuals branching;
  for (int total = 0; total < size_of(totals_); ++total) {
    if (totals_[total].row == none) continue;
    branching.resize(totals_.size());
    const double dual = simplex_.duals()[totals_[total].row];
    branching[total] = totals_[total].bounds.upper < lp::infinity ? dual : std::max(dual, 0.0);
  }
  Prices all = prices();
  Prices rebates;
  for (int need = 0; need < fixed_rows_; ++need) {
    if (rounding_rows_[need] == none) continue;
    rebates.resize(fixed_rows_);
    rebates[need] = std::clamp(simplex_.duals()[rounding_rows_[need]], 0.0, all[need]);
  }
  return {scheme_, std::move(all), std::move(branching), std::move(rebates)};
}

std::vector<double> Master::totals() const {
  std::vector<double> sums(totals_.size());
  for (int i = fixed_rows_; i < variable_count(); ++i) {
    if (!variables_[i].column || value(i) <= in_use) continue;
    for (const int total : variables_[i].column->totals) {
      sums[total] += value(i);
    }
  }
  return sums;
}

void Master::bound_total(int total, lp::Row bounds) {
  Total& bounded = totals_[total];
  if (bounded.row == none) {
    std::vector<std::vector<lp::Entry>> members(1);
    for (int i = fixed_rows_; i < variable_count(); ++i) {
      if (!variables_[i].column) continue;
      for (const int counted : variables_[i].column->totals) {
        if (counted == total) members[0].push_back({i, 1});
      }
    }
    bounded.row = row_count_++;
    simplex_.add_rows({&bounds, 1}, members);
    simplex_.add_columns(std::vector<lp::Column>{{total_penalty_, {{bounded.row, 1}}}});
    variables_.emplace_back();
  }
  simplex_.set_row_bounds(bounded.row, bounded.bounds = bounds);
}

}  // namespace pcycle
