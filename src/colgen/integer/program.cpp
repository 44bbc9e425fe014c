#include "colgen/integer/program.hpp"

#include <unordered_map>

#include "colgen/master/master.hpp"

namespace pcycle {
namespace {

enum Rank { all_copies, vertex_total, edge_total, cycle_copies, route_units, pattern_copies };

void add_entries(const Pattern& pattern, lp::Column& column) {
  for (const int need : pattern) {
    if (column.entries.empty() || column.entries.back().row != need) column.entries.push_back({need, 0});
    ++column.entries.back().value;
  }
}

}  // namespace

IntegerProgram::IntegerProgram(const Catalogue& catalogue, std::vector<CandidatePtr> cycles,
                               const std::function<std::vector<Pattern>(int)>& patterns_of)
    : block_(catalogue.block()), cycles_(std::move(cycles)) {
  for (int row = 0; row < block_.row_count(); ++row)
    model_.add(lp::Row{static_cast<double>(block_.required(row)), lp::infinity});
  cycles_.insert(cycles_.begin(), catalogue.kept().begin(), catalogue.kept().end());

  // Orders with the same patterns share a row. One with a single pattern needs none.
  std::unordered_map<int, std::vector<Pattern>> patterns;
  std::vector<lp::Column> pattern_columns;
  std::unordered_map<int, int> row_of;
  for (const CandidatePtr& cycle : cycles_) {
    lp::Column column{.cost = cycle->cost, .rank = cycle_copies};
    for (const auto [need, units] : cycle->covers)
      column.entries.push_back({need, static_cast<double>(units)});
    for (const int order : cycle->orders) {
      const auto [known, fresh] = patterns.try_emplace(order);
      if (fresh) known->second = patterns_of(order);
      if (known->second.size() == 1) {
        add_entries(known->second.front(), column);
        continue;
      }
      if (fresh) {
        row_of[order] = model_.add(lp::Row{0, lp::infinity});
        for (const Pattern& pattern : known->second) {
          add_entries(pattern, pattern_columns.emplace_back(lp::Column{.rank = pattern_copies}));
          pattern_columns.back().entries.push_back({row_of[order], -1});
          patterns_.push_back({order, pattern});
        }
      }
      column.entries.push_back({row_of[order], 1});
    }
    model_.add(std::move(column));
  }
  for (lp::Column& column : pattern_columns) model_.add(std::move(column));
  for (std::size_t i = 0; i < block_.kept.size(); ++i) {
    model_.columns[i].lower = model_.columns[i].upper = static_cast<double>(block_.kept[i].copies);
  }
  for (int row = block_.need_count(); row < block_.row_count(); ++row) {
    model_.add(lp::Column{.cost = block_.overflow_price, .entries = {{row, 1}}, .rank = all_copies});
  }
  first_route_ = model_.add(lp::Column{.cost = block_.working_cost, .lower = 1, .upper = 1}) + 1;
}

void IntegerProgram::add_routes(std::vector<RoutePtr> routes) {
  routes_ = std::move(routes);
  std::unordered_map<int, int> row_of;
  for (const RoutePtr& route : routes_) {
    const auto [row, fresh] = row_of.try_emplace(route->flow, size_of(model_.rows));
    if (fresh) model_.add(lp::Row{-lp::infinity, static_cast<double>(block_.flows[route->flow].units)});
    lp::Column column = detour_column(block_, *route);
    column.entries.push_back({row->second, 1});
    column.rank = route_units;
    model_.add(std::move(column));
  }
}

void IntegerProgram::add_totals() {
  const int first_row = size_of(model_.rows);
  for (int total = 0; total < block_.total_count(); ++total) {
    const Rank rank =
        total == Block::grand_total ? all_copies : (total < block_.edge_total(0) ? vertex_total : edge_total);
    model_.add(lp::Column{.entries = {{model_.add(lp::Row{0, 0}), -1}}, .rank = rank});
  }
  for (int i = 0; i < size_of(cycles_); ++i) {
    for_each_total(block_, cycles_[i]->cycle, [&](int total) {
      model_.columns[i].entries.push_back({first_row + total, 1});
    });
  }
}

Fractional IntegerProgram::fractional(std::span<const double> values) const {
  Fractional fractional;
  for (std::size_t i = 0; i < cycles_.size(); ++i) {
    if (values[i] > 1e-6) fractional.cycles.push_back({cycles_[i], values[i]});
  }
  for (std::size_t i = 0; i < patterns_.size(); ++i) {
    const double count = values[cycles_.size() + i];
    if (count > 1e-6) fractional.uses.push_back({patterns_[i].order, patterns_[i].pattern, count});
  }
  for (std::size_t i = 0; i < routes_.size(); ++i) {
    if (values[first_route_ + i] > 1e-6) fractional.detours.push_back({routes_[i], values[first_route_ + i]});
  }
  return fractional;
}

double IntegerProgram::cost(std::span<const double> values) const {
  double sum = 0;
  for (std::size_t i = 0; i < values.size(); ++i) sum += model_.columns[i].cost * values[i];
  return sum;
}

std::string_view IntegerProgram::kind_of(int column) const {
  if (column < size_of(cycles_)) return "cycle";
  if (column < size_of(cycles_) + size_of(patterns_)) return "pattern";
  return column >= first_route_ ? "detour" : column == first_route_ - 1 ? "working" : "overflow";
}

}  // namespace pcycle
