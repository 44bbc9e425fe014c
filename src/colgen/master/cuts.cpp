// The rows that integer search adds to the master: bounds on totals, and parity cuts.

#include <cmath>

#include "colgen/master/master.hpp"

namespace pcycle {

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
  for (int i = block_rows_; i < column_count(); ++i) {
    if (!columns_[i].candidate || value(i) <= in_use) continue;
    for_each_total(catalogue_.block(), columns_[i].candidate->cycle,
                   [&](int total) { sums[total] += value(i); });
  }
  return sums;
}

void Master::bound_total(int total, lp::Row bounds) {
  Total& bounded = totals_[total];
  if (bounded.row == none) {
    std::vector<std::vector<lp::Entry>> members(1);
    for (int i = block_rows_; i < column_count(); ++i) {
      if (!columns_[i].candidate) continue;
      for_each_total(catalogue_.block(), columns_[i].candidate->cycle, [&](int counted) {
        if (counted == total) members[0].push_back({i, 1});
      });
    }
    bounded.row = row_count_++;
    simplex_.add_rows({&bounds, 1}, members);
    simplex_.add_columns(std::vector<lp::Column>{{total_penalty_, {{bounded.row, 1}}}});
    columns_.emplace_back();
  }
  simplex_.set_row_bounds(bounded.row, bounded.bounds = bounds);
}

bool Master::add_parity_cuts() {
  const Block& block = catalogue_.block();
  if (!block.flows.empty()) return false;  // the needs are not fixed
  std::vector<double> missing(block_rows_);
  for (int need = 0; need < block.need_count(); ++need) {
    missing[need] = std::ceil(static_cast<double>(block.needs[need]) / 2) - value(need);
  }
  for (int i = block_rows_; i < column_count(); ++i) {
    if (value(i) > in_use)
      for_each_need(columns_[i],
                    [&](int need, int /*units*/, int copies) { missing[need] -= copies * value(i); });
  }
  const int first = row_count_;
  std::vector<lp::Row> rows;
  std::vector<std::vector<lp::Entry>> members;
  for (int need = 0; need < block.need_count(); ++need) {
    if (missing[need] < 1e-3 || parity_rows_[need] != none) continue;
    parity_rows_[need] = row_count_++;
    rows.push_back({std::ceil(static_cast<double>(block.needs[need]) / 2), lp::infinity});
    members.push_back({{need, 1}});
  }
  for (int i = block_rows_; !rows.empty() && i < column_count(); ++i) {
    for_each_need(columns_[i], [&](int need, int /*units*/, double copies) {
      if (parity_rows_[need] >= first && copies != 0)
        members[parity_rows_[need] - first].push_back({i, copies});
    });
  }
  simplex_.add_rows(rows, members);
  return !rows.empty();
}

}  // namespace pcycle
