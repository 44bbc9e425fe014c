#include "colgen/master/master.hpp"

#include <cmath>
#include <set>
#include <utility>

#include "colgen/tuning.hpp"

namespace pcycle {

Master::Master(const Scheme& scheme, const std::vector<double>& penalties, const Fractional& start)
    : scheme_(scheme),
      fixed_rows_(scheme.formulation().row_count()),
      variables_(fixed_rows_),
      totals_(scheme.formulation().total_count()),
      rounding_rows_(fixed_rows_, none),
      demand_rows_(scheme.formulation().demands.size(), none),
      lazy_rows_(scheme.formulation().lazy_row_count, none),
      row_count_(fixed_rows_),
      total_penalty_(4 * *std::max_element(penalties.begin(), penalties.end())) {
  std::vector<lp::Row> rows;
  std::vector<lp::Column> shortfalls;
  for (int row = 0; row < fixed_rows_; ++row) {
    rows.push_back({static_cast<double>(scheme.formulation().required[row]), lp::infinity});
    shortfalls.push_back({penalties[row], {{row, 1}}});
  }
  simplex_.add_rows(rows);
  simplex_.add_columns(shortfalls);

  std::vector<Fractional::Use> uses = start.uses;
  std::stable_sort(uses.begin(), uses.end(), [](const auto& a, const auto& b) { return a.count > b.count; });
  std::vector<Variable> fresh;
  std::vector<int> usual(scheme.choice_count(), none);
  for (const auto& [choice, pattern, count] : uses) {
    const int id = group(choice, pattern);
    if (usual[choice] == none) usual[choice] = id;
    if (usual[choice] != id) fresh.push_back({.from = usual[choice], .to = id});
  }
  for (const auto& copies : start.columns) {
    Variable& variable = fresh.emplace_back(Variable{copies.column});
    for (const int choice : copies.column->choices) {
      if (usual[choice] == none)
        usual[choice] = group(choice, scheme.best_pattern(choice, [](int) { return 1; }));
      variable.groups.push_back(usual[choice]);
    }
  }
  for (const auto& detour : start.detours) fresh.push_back({.route = detour.route});
  add(std::move(fresh));

  const Duals any(scheme, tidy_prices(scheme.formulation(), {}));
  for (const auto& [column, copies] : scheme.formulation().kept)
    bound(variable_of(column, any), {static_cast<double>(copies), lp::infinity});
}

int Master::group(int choice, const Pattern& pattern) {
  const auto [known, fresh] = group_ids_.try_emplace({choice, pattern}, size_of(groups_));
  if (fresh) groups_.push_back({choice, pattern});
  return known->second;
}

Master::Variable Master::with_best_patterns(const ColumnPtr& column, const Duals& duals) {
  Variable variable{column};
  for (const int choice : column->choices) variable.groups.push_back(group(choice, duals.pattern(choice)));
  return variable;
}

std::vector<double> Master::group_sizes() const {
  std::vector<double> sizes(groups_.size());
  for (int i = fixed_rows_; i < variable_count(); ++i) {
    for (const int id : variables_[i].groups) sizes[id] += value(i);
  }
  return sizes;
}

/// Calls `visit(need, units, copies)` with the units that a variable adds to a need, and the number of
/// copies that it adds to those that serve it.
void Master::for_each_change(const Variable& variable,
                             const std::function<void(int, int, int)>& visit) const {
  const Pattern nothing;
  const auto change = [&](int from, int to) {
    for_each_difference(from == none ? nothing : groups_[from].pattern, groups_[to].pattern,
                        [&](int need, int before, int after) {
                          visit(need, after - before, std::min(after, 1) - std::min(before, 1));
                        });
  };
  if (variable.from != none) change(variable.from, variable.to);
  if (!variable.column) return;
  for (const auto [need, units] : variable.column->covers) visit(need, units, 1);
  for (const int id : variable.groups) change(none, id);
}

lp::Column Master::entries(const Variable& variable) const {
  if (variable.route) return detour_entries(*variable.route);
  lp::Column made;
  for_each_change(variable, [&](int need, double units, double copies) {
    made.entries.push_back({need, units});
    if (rounding_rows_[need] != none && copies != 0) made.entries.push_back({rounding_rows_[need], copies});
  });
  if (!variable.column) {
    made.entries.push_back({groups_[variable.from].row, -1});
    return made;
  }
  made.cost = variable.column->cost;
  for (const int id : variable.groups) {
    if (groups_[id].row != none) made.entries.push_back({groups_[id].row, 1});
  }
  for (const int total : variable.column->totals) {
    if (totals_[total].row != none) made.entries.push_back({totals_[total].row, 1});
  }
  if (!held_lazy_rows_.empty()) {
    for (const auto [id, units] : scheme_.lazy_covers(*variable.column)) {
      if (const int row = lazy_rows_[id - fixed_rows_]; row != none)
        made.entries.push_back({row, static_cast<double>(units)});
    }
  }
  return made;
}

void Master::add_rows_for(const std::vector<Variable>& fresh) {
  const int first = row_count_;
  std::vector<std::vector<lp::Entry>> members;
  for (const Variable& variable : fresh) {
    if (variable.from == none || groups_[variable.from].row != none) continue;
    groups_[variable.from].row = row_count_++;
    members.emplace_back();
  }
  for (int i = 0; !members.empty() && i < variable_count(); ++i) {
    for (const int id : variables_[i].groups) {
      if (groups_[id].row >= first) members[groups_[id].row - first].push_back({i, 1});
    }
  }
  simplex_.add_rows(std::vector<lp::Row>(members.size(), {0, lp::infinity}), members);
}

void Master::add(std::vector<Variable> fresh) {
  add_rows_for(fresh);
  add_demand_rows(fresh);
  std::vector<lp::Column> made;
  for (Variable& variable : fresh) {
    made.push_back(entries(variable));
    variables_.push_back(std::move(variable));
  }
  simplex_.add_columns(made);
}

std::vector<Master::Variable> Master::good_swaps(const Duals& duals) {
  std::vector<bool> active(groups_.size());  // even with no copies, a basic column holds the duals
  std::set<std::pair<int, int>> held;
  for (const Variable& variable : variables_) {
    held.emplace(variable.from, variable.to);
    for (const int id : variable.groups) active[id] = active[id] || variable.idle_solves == 0;
  }
  std::vector<Variable> swaps;
  for (int id = 0; id < size_of(active); ++id) {
    if (!active[id]) continue;
    const int choice = groups_[id].choice;
    const double toll = groups_[id].row == none ? 0 : simplex_.duals()[groups_[id].row];
    // A column's profit is spread over its choices, so a swap's threshold is lower.
    if (duals.worth(choice) - duals.worth(groups_[id].pattern) - toll <= least_profit / 10) continue;
    const int to = group(choice, duals.pattern(choice));
    if (!held.contains({id, to})) swaps.push_back({.from = id, .to = to});
  }
  return swaps;
}

int Master::improve(std::span<const ColumnPtr> columns, const Duals& duals) {
  std::vector<Variable> fresh = good_swaps(duals);
  for (Variable& detour : good_detours(duals.prices())) fresh.push_back(std::move(detour));
  std::vector<bool> leaving(variables_.size());
  mark_stale(leaving);

  // A column that is in use improves by swaps; an idle one comes in again with better patterns.
  std::vector<ColumnPtr> offered(columns.begin(), columns.end());
  std::unordered_map<std::vector<int>, int, RangeHash> held;
  for (int i = fixed_rows_; i < variable_count(); ++i) {
    if (!variables_[i].column) continue;
    held.emplace(variables_[i].column->key, variables_[i].idle_solves > 0 ? i : none);
    if (variables_[i].idle_solves > 0 && !leaving[i]) offered.push_back(variables_[i].column);
  }
  for (const ColumnPtr& column : offered) {
    if (duals.profit(*column) <= least_profit) continue;
    const auto [known, is_new] = held.try_emplace(column->key, none);
    if (!is_new && known->second == none) continue;
    Variable variable = with_best_patterns(column, duals);
    if (!is_new) {
      const int old = std::exchange(known->second, none);
      if (variables_[old].groups == variable.groups) continue;
      leaving[old] = true;
    }
    fresh.push_back(std::move(variable));
  }
  const int added = size_of(fresh);
  if (added == 0) return 0;
  remove(leaving);
  add(std::move(fresh));
  return added;
}

/// The idle columns that stay are those nearest to entering.
void Master::mark_stale(std::vector<bool>& leaving) const {
  std::vector<int> idle;
  int used = 0;
  for (int i = fixed_rows_; i < variable_count(); ++i) {
    if (!variables_[i].column) {
      const Variable& variable = variables_[i];
      leaving[i] = variable.route ? variable.idle_solves > tuning::detour_lifetime
                                  : variable.from != none && variable.idle_solves > tuning::swap_lifetime;
    } else if (variables_[i].idle_solves > 0) {
      idle.push_back(i);
    } else {
      ++used;
    }
  }
  const auto reduced = simplex_.reduced_costs();
  std::stable_sort(idle.begin(), idle.end(), [&](int a, int b) { return reduced[a] < reduced[b]; });
  for (int i = tuning::idle_columns + static_cast<int>(tuning::idle_columns_per_used * used);
       i < size_of(idle); ++i)
    leaving[idle[i]] = true;
}

void Master::remove(const std::vector<bool>& leaving) {
  std::vector<int> variables;
  std::vector<Variable> kept;
  std::vector<bool> has_swaps(groups_.size());
  std::vector<bool> has_detours(demand_rows_.size());
  for (int i = 0; i < variable_count(); ++i) {
    if (leaving[i]) {
      variables.push_back(i);
      continue;
    }
    if (variables_[i].from != none) has_swaps[variables_[i].from] = true;
    if (variables_[i].route) has_detours[variables_[i].route->demand] = true;
    kept.push_back(std::move(variables_[i]));
  }
  std::vector<int> rows;
  const auto drop_unless = [&](bool needed, int& row) {
    if (row != none && !needed && simplex_.slack_is_basic(row)) rows.push_back(std::exchange(row, none));
  };
  for (int id = 0; id < size_of(groups_); ++id) drop_unless(has_swaps[id], groups_[id].row);
  for (int demand = 0; demand < size_of(demand_rows_); ++demand)
    drop_unless(has_detours[demand], demand_rows_[demand]);
  for (const auto [id, idle_solves] : held_lazy_rows_)
    drop_unless(idle_solves <= tuning::lazy_row_lifetime, lazy_rows_[id - fixed_rows_]);
  std::erase_if(held_lazy_rows_, [&](LazyRow held) { return lazy_rows_[held.id - fixed_rows_] == none; });
  std::sort(rows.begin(), rows.end());
  const auto move_up = [&](int& row) {
    row -= static_cast<int>(std::lower_bound(rows.begin(), rows.end(), row) - rows.begin());
  };
  for (Group& each : groups_) move_up(each.row);
  for (Total& each : totals_) move_up(each.row);
  for (int& row : rounding_rows_) move_up(row);
  for (int& row : demand_rows_) move_up(row);
  for (const LazyRow held : held_lazy_rows_) move_up(lazy_rows_[held.id - fixed_rows_]);
  row_count_ -= size_of(rows);
  variables_ = std::move(kept);
  simplex_.remove_columns(variables);
  simplex_.remove_rows(rows);
}

lp::Simplex::Status Master::solve(const Deadline& deadline) {
  auto status = simplex_.solve(deadline);
  while (status == lp::Simplex::Status::optimal && add_violated_rows()) status = simplex_.solve(deadline);
  for (auto& [id, idle_solves] : held_lazy_rows_)
    idle_solves = simplex_.slack_is_basic(lazy_rows_[id - fixed_rows_]) ? idle_solves + 1 : 0;
  for (int i = fixed_rows_; i < variable_count(); ++i) {
    Variable& variable = variables_[i];
    const bool busy =
        simplex_.column_is_basic(i) || value(i) > in_use || variable.bounds.upper < lp::infinity;
    variable.idle_solves = busy ? 0 : variable.idle_solves + 1;
  }
  return status;
}

Prices Master::prices() const {
  const auto duals = simplex_.duals().first(fixed_rows_);
  Prices prices(duals.begin(), duals.end());
  for (int need = 0; need < fixed_rows_; ++need) {
    if (rounding_rows_[need] != none) prices[need] += simplex_.duals()[rounding_rows_[need]];
  }
  prices.resize(fixed_rows_ + lazy_rows_.size());
  for (const LazyRow held : held_lazy_rows_)
    prices[held.id] = simplex_.duals()[lazy_rows_[held.id - fixed_rows_]];
  return tidy_prices(scheme_.formulation(), std::move(prices));
}

Fractional Master::fractional() const {
  Fractional fractional;
  std::vector<double> sizes = group_sizes();
  for (int i = fixed_rows_; i < variable_count(); ++i) {
    const Variable& variable = variables_[i];
    if (!(value(i) > in_use)) continue;
    if (variable.column) {
      fractional.columns.push_back({variable.column, value(i)});
    } else if (variable.route) {
      fractional.detours.push_back({variable.route, value(i)});
    } else if (variable.from != none) {
      sizes[variable.from] -= value(i);
      sizes[variable.to] += value(i);
    }
  }
  for (int id = 0; id < size_of(groups_); ++id) {
    if (sizes[id] > in_use) fractional.uses.push_back({groups_[id].choice, groups_[id].pattern, sizes[id]});
  }
  return fractional;
}

int Master::column_count() const {
  return static_cast<int>(
      std::count_if(variables_.begin(), variables_.end(), [](const Variable& each) { return each.column; }));
}

int Master::swap_failure(int variable) const {
  const int from = variables_[variable].from;
  return from == none ? none : scheme_.choice(groups_[from].choice).failure;
}

int Master::find_variable(const Column& column) const {
  for (int i = fixed_rows_; i < variable_count(); ++i) {
    if (variables_[i].column && variables_[i].column->key == column.key) return i;
  }
  return none;
}

int Master::variable_of(const ColumnPtr& column, const Duals& duals) {
  if (const int variable = find_variable(*column); variable != none) return variable;
  add({with_best_patterns(column, duals)});
  return variable_count() - 1;
}

void Master::bound(int variable, lp::Row bounds) {
  const lp::Row old = std::exchange(variables_[variable].bounds, bounds);
  if (old.lower != bounds.lower || old.upper != bounds.upper)
    simplex_.set_column_bounds(variable, bounds.lower, bounds.upper);
}

}  // namespace pcycle
