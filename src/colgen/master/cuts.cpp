// The rows that join the master as the search goes on: lazy rows, bounds on totals, and parity cuts.

#include <cmath>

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

BranchingDuals Master::branching_duals() const {
  BranchingDuals branching_duals;
  for (int total = 0; total < size_of(totals_); ++total) {
    if (totals_[total].row == none) continue;
    branching_duals.resize(totals_.size());
    const double dual = simplex_.duals()[totals_[total].row];
    branching_duals[total] = totals_[total].bounds.upper < lp::infinity ? dual : std::max(dual, 0.0);
  }
  return branching_duals;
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

bool Master::add_parity_cuts() {
  const Formulation& formulation = scheme_.formulation();
  if (!formulation.tactics.parity_cuts || !formulation.demands.empty())
    return false;  // demands move the needs
  std::vector<double> missing(fixed_rows_);
  for (int need = 0; need < formulation.need_count; ++need) {
    missing[need] = std::ceil(static_cast<double>(formulation.required[need]) / 2) - value(need);
  }
  for (int i = fixed_rows_; i < variable_count(); ++i) {
    if (value(i) > in_use)
      for_each_need(variables_[i],
                    [&](int need, int /*units*/, int copies) { missing[need] -= copies * value(i); });
  }
  const int first = row_count_;
  std::vector<lp::Row> rows;
  std::vector<std::vector<lp::Entry>> members;
  for (int need = 0; need < formulation.need_count; ++need) {
    if (missing[need] < 1e-3 || parity_rows_[need] != none) continue;
    parity_rows_[need] = row_count_++;
    rows.push_back({std::ceil(static_cast<double>(formulation.required[need]) / 2), lp::infinity});
    members.push_back({{need, 1}});
  }
  for (int i = fixed_rows_; !rows.empty() && i < variable_count(); ++i) {
    for_each_need(variables_[i], [&](int need, int /*units*/, double copies) {
      if (parity_rows_[need] >= first && copies != 0)
        members[parity_rows_[need] - first].push_back({i, copies});
    });
  }
  simplex_.add_rows(rows, members);
  return !rows.empty();
}

}  // namespace pcycle
