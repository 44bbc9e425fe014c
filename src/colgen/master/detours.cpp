// The master's part in choosing working routes.

#include <set>

#include "colgen/master/master.hpp"
#include "colgen/tuning.hpp"

namespace pcycle {

lp::Column Master::detour_entries(const Route& route) const {
  lp::Column made = detour_column(scheme_.formulation(), route);
  made.entries.push_back({demand_rows_[route.demand], 1});
  return made;
}

void Master::add_demand_rows(const std::vector<Variable>& fresh) {
  std::vector<lp::Row> rows;
  for (const Variable& variable : fresh) {
    if (!variable.route || demand_rows_[variable.route->demand] != none) continue;
    demand_rows_[variable.route->demand] = row_count_++;
    rows.push_back(
        {-lp::infinity, static_cast<double>(scheme_.formulation().demands[variable.route->demand].units)});
  }
  if (!rows.empty()) simplex_.add_rows(rows);
}

std::vector<Master::Variable> Master::good_detours(const Prices& prices) const {
  const Formulation& formulation = scheme_.formulation();
  if (formulation.demands.empty()) return {};
  std::set<std::pair<int, std::vector<int>>> held;
  for (const Variable& variable : variables_) {
    if (variable.route) held.emplace(variable.route->demand, variable.route->key);
  }
  std::vector<std::pair<double, RoutePtr>> ranked;
  for (const auto& [route, least_price] : scheme_.best_routes(prices)) {
    if (!route || held.contains({route->demand, route->key})) continue;
    const auto& demand = formulation.demands[route->demand];
    const int row = demand_rows_[route->demand];
    const double gain =
        price_of(demand.usual, prices) - price_of(*route, prices) + (row == none ? 0 : simplex_.duals()[row]);
    if (gain > least_profit) ranked.emplace_back(gain * static_cast<double>(demand.units), route);
  }
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  std::vector<Variable> fresh;
  for (std::size_t i = 0; i < std::min(ranked.size(), tuning::detours_a_round); ++i)
    fresh.push_back({.route = ranked[i].second});
  return fresh;
}

std::vector<RoutePtr> Master::routes() const {
  std::vector<RoutePtr> all;
  for (const Variable& variable : variables_) {
    if (variable.route) all.push_back(variable.route);
  }
  return all;
}

lp::Column detour_column(const Formulation& formulation, const Route& route) {
  const Route& usual = formulation.demands[route.demand].usual;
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
