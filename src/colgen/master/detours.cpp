// The master's part in choosing working routes.

#include <set>

#include "colgen/master/master.hpp"

namespace pcycle {

lp::Column Master::detour_entries(const Route& route) const {
  lp::Column made = detour_column(catalogue_.block(), route);
  made.entries.push_back({flow_rows_[route.flow], 1});
  return made;
}

void Master::add_flow_rows(const std::vector<Column>& fresh) {
  std::vector<lp::Row> rows;
  for (const Column& column : fresh) {
    if (!column.route || flow_rows_[column.route->flow] != none) continue;
    flow_rows_[column.route->flow] = row_count_++;
    rows.push_back({-lp::infinity, static_cast<double>(catalogue_.block().flows[column.route->flow].units)});
  }
  if (!rows.empty()) simplex_.add_rows(rows);
}

std::vector<Master::Column> Master::good_detours(const Prices& prices) const {
  // All at once would overshoot, and most would only be dropped again.
  constexpr std::size_t most_a_round = 150;
  const Block& block = catalogue_.block();
  if (block.flows.empty()) return {};
  std::set<std::pair<int, std::vector<int>>> held;
  for (const Column& column : columns_) {
    if (column.route) held.emplace(column.route->flow, column.route->edges);
  }
  std::vector<std::pair<double, RoutePtr>> ranked;
  for (const auto& [route, least_price] : best_routes(block, prices)) {
    if (!route || held.contains({route->flow, route->edges})) continue;
    const FreeDemand& flow = block.flows[route->flow];
    const int row = flow_rows_[route->flow];
    const double gain =
        price_of(flow.usual, prices) - price_of(*route, prices) + (row == none ? 0 : simplex_.duals()[row]);
    if (gain > least_profit) ranked.emplace_back(gain * static_cast<double>(flow.units), route);
  }
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  std::vector<Column> fresh;
  for (std::size_t i = 0; i < std::min(ranked.size(), most_a_round); ++i)
    fresh.push_back({.route = ranked[i].second});
  return fresh;
}

std::vector<RoutePtr> Master::routes() const {
  std::vector<RoutePtr> all;
  for (const Column& column : columns_) {
    if (column.route) all.push_back(column.route);
  }
  return all;
}

lp::Column detour_column(const Block& block, const Route& route) {
  const Route& usual = block.flows[route.flow].usual;
  lp::Column made{route.cost - usual.cost};
  for (const auto& [from, other, sign] :
       {std::tuple(&usual, &route, 1.0), std::tuple(&route, &usual, -1.0)}) {
    for (const int row : from->rows) {
      if (!std::binary_search(other->rows.begin(), other->rows.end(), row))
        made.entries.push_back({row, sign});
    }
  }
  return made;
}

}  // namespace pcycle
