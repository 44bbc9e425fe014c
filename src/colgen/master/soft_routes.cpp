#include "colgen/master/soft_routes.hpp"

#include <limits>

#include "base/work.hpp"

namespace pcycle {

SoftRoutes::SoftRoutes(const Scheme& scheme) : scheme_(scheme) {
  for (const auto& demand : scheme.formulation().demands)
    splits_.push_back({{nullptr, static_cast<double>(demand.units)}});
}

void SoftRoutes::offer_best(const Prices& prices) {
  for (auto& split : splits_)
    std::erase_if(split, [](const auto& part) { return part.route && part.count <= 0; });
  for (const BestRoute& best : scheme_.best_routes(prices)) {
    if (!best.route) continue;
    auto& split = splits_[best.route->demand];
    const auto is_same = [&](const auto& part) { return part.route && part.route->key == best.route->key; };
    if (std::none_of(split.begin(), split.end(), is_same)) split.push_back({best.route, 0});
  }
}

double SoftRoutes::shift(std::span<double> pressure, std::span<const double> stiffness) {
  double entries = 0;
  for (int demand = 0; demand < size_of(splits_); ++demand) {
    auto& split = splits_[demand];
    if (split.size() < 2) continue;
    const auto route = [&](int i) -> const Route& {
      return split[i].route ? *split[i].route : scheme_.formulation().demands[demand].usual;
    };
    std::pair cheapest{std::numeric_limits<double>::infinity(), 0};
    std::pair dearest{0.0, 0};
    for (int i = 0; i < size_of(split); ++i) {
      double price = route(i).cost;
      // Capacities are left to the simplex method.
      for (const int row : route(i).rows) price += row < size_of(pressure) ? std::max(pressure[row], 0.0) : 0;
      entries += size_of(route(i).rows);
      cheapest = std::min(cheapest, {price, i});
      if (split[i].count > 0) dearest = std::max(dearest, {price, i});
    }
    if (dearest.first <= cheapest.first + 1e-9) continue;
    const auto for_each_change = [&](const auto& visit) {
      for_each_difference(route(cheapest.second).rows, route(dearest.second).rows,
                          [&](int row, int more, int less) {
                            if (row < size_of(pressure)) visit(row, more - less);
                          });
    };
    double curvature = 0;
    for_each_change([&](int need, int change) { curvature += stiffness[need] * change * change; });
    const double moved =
        std::min((dearest.first - cheapest.first) / std::max(curvature, 1e-12), split[dearest.second].count);
    for_each_change([&](int need, int change) { pressure[need] += stiffness[need] * change * moved; });
    split[cheapest.second].count += moved;
    split[dearest.second].count -= moved;
  }
  return work::sparse_entry * entries;
}

double SoftRoutes::cost() const {
  const Formulation& formulation = scheme_.formulation();
  double sum = formulation.working_cost;
  for (const auto& [route, units] : detours())
    sum += (route->cost - formulation.demands[route->demand].usual.cost) * units;
  return sum;
}

std::vector<Fractional::Detour> SoftRoutes::detours() const {
  std::vector<Fractional::Detour> all;
  for (const auto& split : splits_)
    std::copy_if(split.begin() + 1, split.end(), std::back_inserter(all),
                 [](const auto& part) { return part.count > 0; });
  return all;
}

}  // namespace pcycle
