// Parity cuts. Without them half a copy can restore a last unit, and a dive learns too late what that costs.

#include <cmath>

#include "base/ablation.hpp"
#include "colgen/master/master.hpp"

namespace pcycle {

/// For each need. Every fixed copy that restores a single unit wastes half of what a copy can.
std::vector<double> Master::fewest_copies() const {
  const std::vector<Units>& required = scheme_.formulation().required;
  std::vector<double> halves(required.begin(), required.end());
  std::map<int, double> fixed;  // by choice
  for (const Variable& variable : variables_) {
    const double copies = variable.bounds.lower;
    if (!variable.column || copies == 0) continue;
    for (const auto [row, units] : variable.column->covers) halves[row] += units == 1 ? copies : 0;
    for (const int choice : variable.column->choices) fixed[choice] += copies;
  }
  for (const auto& [choice, pattern, count] : fractional().uses) {
    const double copies = std::min(static_cast<double>(rounded_down(count)), fixed[choice]);
    fixed[choice] -= copies;
    for_each_difference(pattern, {},
                        [&](int need, int units, int /*none*/) { halves[need] += units == 1 ? copies : 0; });
  }
  for (double& count : halves) count = std::ceil(count / 2);
  return halves;
}

/// For each need, in the last solution. A unit that is short counts as one.
std::vector<double> Master::serving_copies() const {
  std::vector<double> counts(simplex_.values().begin(), simplex_.values().begin() + fixed_rows_);
  for (int i = fixed_rows_; i < variable_count(); ++i) {
    if (value(i) > in_use)
      for_each_need(variables_[i],
                    [&](int need, int /*units*/, int copies) { counts[need] += copies * value(i); });
  }
  return counts;
}

bool Master::cut_by_parity(int needs, bool renew) {
  constexpr double least_violation = 1e-3;
  const Formulation& formulation = scheme_.formulation();
  if (needs == 0 || !formulation.tactics.parity_cuts || !formulation.demands.empty() ||
      !switched_on("parity cuts"))
    return false;  // demands move the needs
  const std::vector<double> fewest = fewest_copies();
  const std::vector<double> serving = serving_copies();
  const int first = row_count_;
  std::vector<lp::Row> rows;
  std::vector<std::vector<lp::Entry>> members;
  bool has_moved = false;
  for (int need = 0; need < needs; ++need) {
    const bool is_broken = serving[need] < fewest[need] - least_violation;
    int& row = parity_rows_[need];
    if (row == none && is_broken) {
      row = row_count_++;
      rows.push_back({fewest[need], lp::infinity});
      members.push_back({{need, 1}});
    } else if (row != none && renew && simplex_.row_floor(row) != fewest[need]) {
      has_moved = has_moved || is_broken || simplex_.row_floor(row) > fewest[need];
      simplex_.set_row_bounds(row, {fewest[need], lp::infinity});
    }
  }
  for (int i = fixed_rows_; !rows.empty() && i < variable_count(); ++i) {
    for_each_need(variables_[i], [&](int need, int /*units*/, double copies) {
      if (parity_rows_[need] >= first && copies != 0)
        members[parity_rows_[need] - first].push_back({i, copies});
    });
  }
  simplex_.add_rows(rows, members);
  return has_moved || !rows.empty();
}

}  // namespace pcycle
