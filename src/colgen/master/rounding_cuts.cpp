// Rounding cuts. Without them a part of a copy can give a need its last unit, and a dive learns too late what
// that costs.

#include <cmath>

#include "base/ablation.hpp"
#include "colgen/master/master.hpp"

namespace pcycle {

/// For each need. A fixed copy that gives it less than `units_a_copy` wastes the rest.
std::vector<double> Master::fewest_copies() const {
  const Formulation& formulation = scheme_.formulation();
  std::vector<double> fewest(formulation.required.begin(), formulation.required.end());
  const auto add_waste = [&](int need, int units, double copies) {
    if (units > 0) fewest[need] += std::max(formulation.units_a_copy - units, 0) * copies;
  };
  std::map<int, double> fixed;  // by choice
  for (const Variable& variable : variables_) {
    const double copies = variable.bounds.lower;
    if (!variable.column || copies == 0) continue;
    for (const auto [row, units] : variable.column->covers) add_waste(row, units, copies);
    for (const int choice : variable.column->choices) fixed[choice] += copies;
  }
  for (const auto& [choice, pattern, count] : fractional().uses) {
    const double copies = std::min(static_cast<double>(rounded_down(count)), fixed[choice]);
    fixed[choice] -= copies;
    for_each_need(pattern, [&](int need, int units) { add_waste(need, units, copies); });
  }
  for (double& count : fewest) count = std::ceil(count / formulation.units_a_copy);
  return fewest;
}

/// For each need, in the last solution. A unit that is short counts as one.
std::vector<double> Master::serving_copies() const {
  std::vector<double> counts(simplex_.values().begin(), simplex_.values().begin() + fixed_rows_);
  for (int i = fixed_rows_; i < variable_count(); ++i) {
    if (value(i) > in_use)
      for_each_change(variables_[i],
                      [&](int need, int /*units*/, int copies) { counts[need] += copies * value(i); });
  }
  return counts;
}

bool Master::add_rounding_cuts(int needs, bool renew) {
  constexpr double least_violation = 1e-3;
  if (needs == 0 || scheme_.formulation().units_a_copy == 0 || !switched_on("rounding cuts")) return false;
  const std::vector<double> fewest = fewest_copies();
  const std::vector<double> serving = serving_copies();
  const int first = row_count_;
  std::vector<lp::Row> rows;
  std::vector<std::vector<lp::Entry>> members;
  bool has_moved = false;
  for (int need = 0; need < needs; ++need) {
    const bool is_broken = serving[need] < fewest[need] - least_violation;
    int& row = rounding_rows_[need];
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
    for_each_change(variables_[i], [&](int need, int /*units*/, double copies) {
      if (rounding_rows_[need] >= first && copies != 0)
        members[rounding_rows_[need] - first].push_back({i, copies});
    });
  }
  simplex_.add_rows(rows, members);
  return has_moved || !rows.empty();
}

}  // namespace pcycle
