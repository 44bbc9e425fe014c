#include "colgen/master/master.hpp"

#include <cmath>
#include <set>
#include <utility>

namespace pcycle {
namespace {

// Every column held slows every pivot, and one that is dropped can come back from the pool.
constexpr int swap_lifetime = 4;  // idle solves
constexpr int detour_lifetime = 10;
constexpr int idle_cycles = 30;
constexpr double idle_cycles_per_used = 0.7;

}  // namespace

Master::Master(const Catalogue& catalogue, const std::vector<double>& penalties, const Fractional& start)
    : catalogue_(catalogue),
      block_rows_(catalogue.block().row_count()),
      columns_(block_rows_),
      totals_(catalogue.block().total_count()),
      parity_rows_(block_rows_, none),
      flow_rows_(catalogue.block().flows.size(), none),
      row_count_(block_rows_),
      total_penalty_(4 * *std::max_element(penalties.begin(), penalties.end())) {
  std::vector<lp::Row> rows;
  std::vector<lp::Column> shortfalls;
  for (int need = 0; need < block_rows_; ++need) {
    rows.push_back({static_cast<double>(catalogue.block().required(need)), lp::infinity});
    shortfalls.push_back({penalties[need], {{need, 1}}});
  }
  simplex_.add_rows(rows);
  simplex_.add_columns(shortfalls);

  std::vector<Fractional::Use> uses = start.uses;
  std::stable_sort(uses.begin(), uses.end(), [](const auto& a, const auto& b) { return a.count > b.count; });
  std::vector<Column> fresh;
  std::vector<int> usual(catalogue.order_count(), none);
  for (const auto& [order, pattern, count] : uses) {
    const int id = group(order, pattern);
    if (usual[order] == none) usual[order] = id;
    if (usual[order] != id) fresh.push_back({.from = usual[order], .to = id});
  }
  for (const auto& copies : start.cycles) {
    Column& column = fresh.emplace_back(Column{copies.candidate});
    for (const int order : copies.candidate->orders) {
      if (usual[order] == none)
        usual[order] =
            group(order, best_pattern(catalogue.block(), catalogue.order(order), [](int) { return 1; }));
      column.groups.push_back(usual[order]);
    }
  }
  for (const auto& detour : start.detours) fresh.push_back({.route = detour.route});
  add(std::move(fresh));

  Duals any(catalogue, Prices(block_rows_));
  for (std::size_t i = 0; i < catalogue.kept().size(); ++i) {
    bound(column_of(catalogue.kept()[i], any),
          {static_cast<double>(catalogue.block().kept[i].copies), lp::infinity});
  }
}

int Master::group(int order, const Pattern& pattern) {
  const auto [known, fresh] = group_ids_.try_emplace({order, pattern}, size_of(groups_));
  if (fresh) groups_.push_back({order, pattern});
  return known->second;
}

Master::Column Master::with_best_patterns(const CandidatePtr& candidate, Duals& appraisal) {
  Column column{candidate};
  for (const int order : candidate->orders) column.groups.push_back(group(order, appraisal.pattern(order)));
  return column;
}

std::vector<double> Master::group_sizes() const {
  std::vector<double> sizes(groups_.size());
  for (int i = block_rows_; i < column_count(); ++i) {
    for (const int id : columns_[i].groups) sizes[id] += value(i);
  }
  return sizes;
}

/// Calls `visit(need, units, copies)` with the units that a column adds to a need, and the number of
/// copies that it adds to those that serve it.
void Master::for_each_need(const Column& column, const std::function<void(int, int, int)>& visit) const {
  const auto units_in = [&](int id, int need) {
    return id == none
               ? 0
               : static_cast<int>(std::count(groups_[id].pattern.begin(), groups_[id].pattern.end(), need));
  };
  const auto change = [&](int from, int to) {
    for (const int need : catalogue_.order(groups_[to].order).needs) {
      const int before = units_in(from, need);
      const int after = units_in(to, need);
      if (after != before) visit(need, after - before, std::min(after, 1) - std::min(before, 1));
    }
  };
  if (column.from != none) change(column.from, column.to);
  if (!column.candidate) return;
  for (const auto [need, units] : column.candidate->covers) visit(need, units, 1);
  for (const int id : column.groups) change(none, id);
}

lp::Column Master::entries(const Column& column) const {
  if (column.route) return detour_entries(*column.route);
  lp::Column made;
  for_each_need(column, [&](int need, double units, double copies) {
    made.entries.push_back({need, units});
    if (parity_rows_[need] != none && copies != 0) made.entries.push_back({parity_rows_[need], copies});
  });
  if (!column.candidate) {
    made.entries.push_back({groups_[column.from].row, -1});
    return made;
  }
  made.cost = column.candidate->cost;
  for (const int id : column.groups) {
    if (groups_[id].row != none) made.entries.push_back({groups_[id].row, 1});
  }
  for_each_total(catalogue_.block(), column.candidate->cycle, [&](int total) {
    if (totals_[total].row != none) made.entries.push_back({totals_[total].row, 1});
  });
  return made;
}

void Master::add_rows_for(const std::vector<Column>& fresh) {
  const int first = row_count_;
  std::vector<std::vector<lp::Entry>> members;
  for (const Column& column : fresh) {
    if (column.from == none || groups_[column.from].row != none) continue;
    groups_[column.from].row = row_count_++;
    members.emplace_back();
  }
  for (int i = 0; !members.empty() && i < column_count(); ++i) {
    for (const int id : columns_[i].groups) {
      if (groups_[id].row >= first) members[groups_[id].row - first].push_back({i, 1});
    }
  }
  simplex_.add_rows(std::vector<lp::Row>(members.size(), {0, lp::infinity}), members);
}

void Master::add(std::vector<Column> fresh) {
  add_rows_for(fresh);
  add_flow_rows(fresh);
  std::vector<lp::Column> made;
  for (Column& column : fresh) {
    made.push_back(entries(column));
    columns_.push_back(std::move(column));
  }
  simplex_.add_columns(made);
}

std::vector<Master::Column> Master::good_swaps(Duals& appraisal) {
  std::vector<bool> active(groups_.size());  // even with no copies, a basic cycle holds the duals
  std::set<std::pair<int, int>> held;
  for (const Column& column : columns_) {
    held.emplace(column.from, column.to);
    for (const int id : column.groups) active[id] = active[id] || column.idle_solves == 0;
  }
  std::vector<Column> swaps;
  for (int id = 0; id < size_of(active); ++id) {
    if (!active[id]) continue;
    const int order = groups_[id].order;
    const double toll = groups_[id].row == none ? 0 : simplex_.duals()[groups_[id].row];
    // A cycle's profit is spread over its orders, so a swap's threshold is lower.
    if (appraisal.worth(order) - appraisal.worth(groups_[id].pattern) - toll <= least_profit / 10) continue;
    const int to = group(order, appraisal.pattern(order));
    if (!held.contains({id, to})) swaps.push_back({.from = id, .to = to});
  }
  return swaps;
}

int Master::improve(std::span<const CandidatePtr> candidates, Duals& appraisal) {
  std::vector<Column> fresh = good_swaps(appraisal);
  for (Column& detour : good_detours(appraisal.prices())) fresh.push_back(std::move(detour));
  std::vector<bool> leaving(columns_.size());
  mark_stale(leaving);

  // A cycle that is in use improves by swaps; an idle one comes in again with better patterns.
  std::vector<CandidatePtr> offered(candidates.begin(), candidates.end());
  std::unordered_map<std::vector<int>, int, RangeHash> held;
  for (int i = block_rows_; i < column_count(); ++i) {
    if (!columns_[i].candidate) continue;
    held.emplace(columns_[i].candidate->cycle.edges, columns_[i].idle_solves > 0 ? i : none);
    if (columns_[i].idle_solves > 0 && !leaving[i]) offered.push_back(columns_[i].candidate);
  }
  for (const CandidatePtr& candidate : offered) {
    if (appraisal.profit(*candidate) <= least_profit) continue;
    const auto [known, is_new] = held.try_emplace(candidate->cycle.edges, none);
    if (!is_new && known->second == none) continue;
    Column column = with_best_patterns(candidate, appraisal);
    if (!is_new) {
      const int old = std::exchange(known->second, none);
      if (columns_[old].groups == column.groups) continue;
      leaving[old] = true;
    }
    fresh.push_back(std::move(column));
  }
  const int added = size_of(fresh);
  if (added == 0) return 0;
  remove(leaving);
  add(std::move(fresh));
  return added;
}

/// The idle cycles that stay are those nearest to entering.
void Master::mark_stale(std::vector<bool>& leaving) const {
  std::vector<int> idle;
  int used = 0;
  for (int i = block_rows_; i < column_count(); ++i) {
    if (!columns_[i].candidate) {
      const Column& column = columns_[i];
      leaving[i] = column.route ? column.idle_solves > detour_lifetime
                                : column.from != none && column.idle_solves > swap_lifetime;
    } else if (columns_[i].idle_solves > 0) {
      idle.push_back(i);
    } else {
      ++used;
    }
  }
  const auto reduced = simplex_.reduced_costs();
  std::stable_sort(idle.begin(), idle.end(), [&](int a, int b) { return reduced[a] < reduced[b]; });
  for (int i = idle_cycles + static_cast<int>(idle_cycles_per_used * used); i < size_of(idle); ++i)
    leaving[idle[i]] = true;
}

void Master::remove(const std::vector<bool>& leaving) {
  std::vector<int> columns;
  std::vector<Column> kept;
  std::vector<bool> has_swaps(groups_.size());
  std::vector<bool> has_detours(flow_rows_.size());
  for (int i = 0; i < column_count(); ++i) {
    if (leaving[i]) {
      columns.push_back(i);
      continue;
    }
    if (columns_[i].from != none) has_swaps[columns_[i].from] = true;
    if (columns_[i].route) has_detours[columns_[i].route->flow] = true;
    kept.push_back(std::move(columns_[i]));
  }
  std::vector<int> rows;
  const auto drop_unless = [&](bool needed, int& row) {
    if (row != none && !needed && simplex_.slack_is_basic(row)) rows.push_back(std::exchange(row, none));
  };
  for (int id = 0; id < size_of(groups_); ++id) drop_unless(has_swaps[id], groups_[id].row);
  for (int flow = 0; flow < size_of(flow_rows_); ++flow) drop_unless(has_detours[flow], flow_rows_[flow]);
  std::sort(rows.begin(), rows.end());
  const auto move_up = [&](int& row) {
    row -= static_cast<int>(std::lower_bound(rows.begin(), rows.end(), row) - rows.begin());
  };
  for (Group& each : groups_) move_up(each.row);
  for (Total& each : totals_) move_up(each.row);
  for (int& row : parity_rows_) move_up(row);
  for (int& row : flow_rows_) move_up(row);
  row_count_ -= size_of(rows);
  columns_ = std::move(kept);
  simplex_.remove_columns(columns);
  simplex_.remove_rows(rows);
}

lp::Simplex::Status Master::solve(const Deadline& deadline) {
  const auto status = simplex_.solve(deadline);
  for (int i = block_rows_; i < column_count(); ++i) {
    Column& column = columns_[i];
    const bool busy = simplex_.column_is_basic(i) || value(i) > in_use || column.bounds.upper < lp::infinity;
    column.idle_solves = busy ? 0 : column.idle_solves + 1;
  }
  return status;
}

Prices Master::prices() const {
  const auto duals = simplex_.duals().first(block_rows_);
  Prices prices(duals.begin(), duals.end());
  for (int need = 0; need < block_rows_; ++need) {
    if (parity_rows_[need] != none) prices[need] += simplex_.duals()[parity_rows_[need]];
  }
  return tidy_prices(catalogue_.block(), std::move(prices));
}

Fractional Master::fractional() const {
  Fractional fractional;
  std::vector<double> sizes = group_sizes();
  for (int i = block_rows_; i < column_count(); ++i) {
    const Column& column = columns_[i];
    if (!(value(i) > in_use)) continue;
    if (column.candidate) {
      fractional.cycles.push_back({column.candidate, value(i)});
    } else if (column.route) {
      fractional.detours.push_back({column.route, value(i)});
    } else if (column.from != none) {
      sizes[column.from] -= value(i);
      sizes[column.to] += value(i);
    }
  }
  for (int id = 0; id < size_of(groups_); ++id) {
    if (sizes[id] > in_use) fractional.uses.push_back({groups_[id].order, groups_[id].pattern, sizes[id]});
  }
  return fractional;
}

int Master::swap_vertex(int column) const {
  const int from = columns_[column].from;
  return from == none ? none : catalogue_.order(groups_[from].order).via;
}

int Master::find_column(const Candidate& candidate) const {
  for (int i = block_rows_; i < column_count(); ++i) {
    if (columns_[i].candidate && columns_[i].candidate->cycle.edges == candidate.cycle.edges) return i;
  }
  return none;
}

int Master::column_of(const CandidatePtr& candidate, Duals& appraisal) {
  if (const int column = find_column(*candidate); column != none) return column;
  add({with_best_patterns(candidate, appraisal)});
  return column_count() - 1;
}

void Master::bound(int column, lp::Row bounds) {
  const lp::Row old = std::exchange(columns_[column].bounds, bounds);
  if (old.lower != bounds.lower || old.upper != bounds.upper)
    simplex_.set_column_bounds(column, bounds.lower, bounds.upper);
}

}  // namespace pcycle
