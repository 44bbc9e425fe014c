#include "colgen/integer/program.hpp"

#include <unordered_map>

#include "base/invariant.hpp"
#include "colgen/master/master.hpp"

namespace pcycle {
namespace {

/// A total has its tier as its rank, so totals are branched on before all but overflows.
enum Rank { overflows = 0, column_copies = 100, route_units, pattern_copies };

void add_entries(const Pattern& pattern, lp::Column& made) {
  for_each_need(pattern, [&](int need, double units) { made.entries.push_back({need, units}); });
}

}  // namespace

IntegerProgram::IntegerProgram(const Scheme& scheme, std::vector<ColumnPtr> columns,
                               const std::function<std::vector<Pattern>(int)>& patterns_of)
    : formulation_(scheme.formulation()), columns_(std::move(columns)) {
  for (int row = 0; row < formulation_.row_count(); ++row)
    model_.add(lp::Row{static_cast<double>(formulation_.required[row]), lp::infinity});
  ensure(formulation_.lazy_row_count == 0, "an integer program has all its rows from the start");
  for (std::size_t i = 0; i < formulation_.kept.size(); ++i)
    columns_.insert(columns_.begin() + std::ptrdiff_t(i), formulation_.kept[i].column);

  // Columns with the same choice share its row. A choice with a single pattern needs none.
  std::unordered_map<int, std::vector<Pattern>> patterns;
  std::vector<lp::Column> pattern_columns;
  std::unordered_map<int, int> row_of;
  for (const ColumnPtr& column : columns_) {
    lp::Column made{.cost = column->cost, .rank = column_copies};
    for (const auto [need, units] : column->covers)
      made.entries.push_back({need, static_cast<double>(units)});
    for (const int choice : column->choices) {
      const auto [known, fresh] = patterns.try_emplace(choice);
      if (fresh) known->second = patterns_of(choice);
      if (known->second.size() == 1) {
        add_entries(known->second.front(), made);
        continue;
      }
      if (fresh) {
        row_of[choice] = model_.add(lp::Row{0, lp::infinity});
        for (const Pattern& pattern : known->second) {
          add_entries(pattern, pattern_columns.emplace_back(lp::Column{.rank = pattern_copies}));
          pattern_columns.back().entries.push_back({row_of[choice], -1});
          patterns_.push_back({choice, pattern});
        }
      }
      made.entries.push_back({row_of[choice], 1});
    }
    model_.add(std::move(made));
  }
  for (lp::Column& made : pattern_columns) model_.add(std::move(made));
  for (std::size_t i = 0; i < formulation_.kept.size(); ++i) {
    model_.columns[i].lower = model_.columns[i].upper = static_cast<double>(formulation_.kept[i].copies);
  }
  for (int row = formulation_.need_count; row < formulation_.row_count(); ++row) {
    model_.add(lp::Column{.cost = formulation_.overflow_price, .entries = {{row, 1}}, .rank = overflows});
  }
  first_route_ = model_.add(lp::Column{.cost = formulation_.working_cost, .lower = 1, .upper = 1}) + 1;
}

void IntegerProgram::add_routes(std::vector<RoutePtr> routes) {
  routes_ = std::move(routes);
  std::unordered_map<int, int> row_of;
  for (const RoutePtr& route : routes_) {
    const auto [row, fresh] = row_of.try_emplace(route->demand, size_of(model_.rows));
    if (fresh)
      model_.add(lp::Row{-lp::infinity, static_cast<double>(formulation_.demands[route->demand].units)});
    lp::Column made = detour_column(formulation_, *route);
    made.entries.push_back({row->second, 1});
    made.rank = route_units;
    model_.add(std::move(made));
  }
}

void IntegerProgram::add_totals() {
  const int first_row = size_of(model_.rows);
  for (int total = 0; total < formulation_.total_count(); ++total) {
    model_.add(lp::Column{.entries = {{model_.add(lp::Row{0, 0}), -1}}, .rank = formulation_.tier_of(total)});
  }
  for (int i = 0; i < size_of(columns_); ++i) {
    for (const int total : columns_[i]->totals) {
      model_.columns[i].entries.push_back({first_row + total, 1});
    }
  }
}

Fractional IntegerProgram::fractional(std::span<const double> values) const {
  Fractional fractional;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (values[i] > 1e-6) fractional.columns.push_back({columns_[i], values[i]});
  }
  for (std::size_t i = 0; i < patterns_.size(); ++i) {
    const double count = values[columns_.size() + i];
    if (count > 1e-6) fractional.uses.push_back({patterns_[i].choice, patterns_[i].pattern, count});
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

std::string_view IntegerProgram::kind_of(int variable, std::string_view column_name) const {
  if (variable < size_of(columns_)) return column_name;
  if (variable < size_of(columns_) + size_of(patterns_)) return "pattern";
  return variable >= first_route_ ? "detour" : variable == first_route_ - 1 ? "working" : "overflow";
}

}  // namespace pcycle
