#include "problem/routes.hpp"

#include <cmath>
#include <numeric>
#include <utility>

namespace pcycle {
namespace {

/// A route that more failures leave standing comes first, whatever its price.
struct Toll {
  int exposure = 0;
  double price = 0;

  Toll operator+(Toll other) const { return {exposure + other.exposure, price + other.price}; }
  auto operator<=>(const Toll&) const = default;
};

constexpr Toll no_way{1 << 28, 0};

/// Prices that differ by less are the same but for rounding, and there may be very many such routes.
double tie_margin(double price) { return 1e-11 * (1 + price); }

/// Searches simple routes depth first. The toll of the best walk from each point on, which may repeat
/// vertices, tells it where to go and where to stop.
class RouteSearch {
 public:
  RouteSearch(const Block& block, std::span<const double> prices)
      : block_(block), passed_(block.nodes.size()) {
    const auto price = [&](int row) { return row < 0 || prices.empty() ? 0 : prices[row]; };
    const auto toll_along = [&](int edge) {
      const Block::Edge& it = block.edges[edge];
      return Toll{it.protectable ? 0 : 1, it.cost + price(edge) + price(it.capacity_row)};
    };
    steps_.resize(2 * block.edges.size() + block.nodes.size());
    for (int via = 0; via < block.vertex_count(); ++via) {
      for (const Block::Arc out : block.arcs[via]) {
        steps_[start_at(via)].push_back({out, arrival(out), toll_along(out.edge)});
        for (const Block::Arc in : block.arcs[via]) {
          if (in.to == out.to) continue;
          const int need = block.need_of(via, in.to, out.to);
          const Toll turn{need < 0 && block.rule != Protection::link ? 1 : 0, price(need)};
          steps_[arrival({via, in.edge})].push_back({out, arrival(out), turn + toll_along(out.edge)});
        }
      }
    }
  }

  /// Calls `action` with the number of each flow, once the search is ready for it.
  template <class Action>
  void for_each_flow(const Action& action) {
    std::vector<std::vector<int>> flows_to(block_.nodes.size());
    for (int flow = 0; flow < size_of(block_.flows); ++flow)
      flows_to[block_.flows[flow].target].push_back(flow);
    for (int target = 0; target < block_.vertex_count(); ++target) {
      int most_hops = 0;
      for (const int flow : flows_to[target]) most_hops = std::max(most_hops, block_.flows[flow].most_hops);
      look_ahead(target, most_hops);
      for (const int flow : flows_to[target]) action(flow);
    }
  }

  /// Shows `found` each route with a toll below `cutoff`, which it may lower. Returns false if it gave up.
  bool search(const FreeDemand& flow, Toll& cutoff,
              const std::function<void(const std::vector<int>&, Toll)>& found, int most_steps) {
    steps_left_ = most_steps;
    passed_[flow.source] = true;
    extend(flow, start_at(flow.source), {}, cutoff, found);
    passed_[flow.source] = false;
    return steps_left_ > 0;
  }

  /// Lowers `best`, and returns the edges of its route if it did.
  std::optional<std::vector<int>> improve(const FreeDemand& flow, Toll& best, bool& sure) {
    constexpr int most_steps = 20'000;
    std::optional<std::vector<int>> edges;
    Toll cutoff{best.exposure, best.price - tie_margin(best.price)};
    const auto found = [&](const std::vector<int>& route, Toll toll) {
      edges = route;
      best = toll;
      cutoff = {toll.exposure, toll.price - tie_margin(toll.price)};
    };
    sure = search(flow, cutoff, found, most_steps) && flow.settled;
    return edges;
  }

 private:
  /// A state is an edge just followed in one direction, or the start at a vertex.
  struct Step {
    Block::Arc arc;
    int state;
    Toll toll;
  };

  [[nodiscard]] int arrival(Block::Arc arc) const {
    return 2 * arc.edge + (arc.to == block_.edges[arc.edge].a ? 1 : 0);
  }
  [[nodiscard]] int start_at(int vertex) const { return 2 * block_.edge_count() + vertex; }

  void look_ahead(int target, int most_hops) {
    ahead_.resize(std::max<std::size_t>(ahead_.size(), most_hops));
    for (int hops = 0; hops < most_hops; ++hops) {
      std::vector<Toll>& tolls = ahead_[hops];
      tolls.assign(2 * block_.edges.size(), no_way);
      for (int state = 0; hops > 0 && state < size_of(tolls); ++state) {
        for (const Step& step : steps_[state])
          tolls[state] = std::min(tolls[state], step.toll + ahead_[hops - 1][step.state]);
      }
      for (const Block::Arc arc : block_.arcs[target]) tolls[arrival({target, arc.edge})] = {};
    }
  }

  void extend(const FreeDemand& flow, int state, Toll so_far, Toll& cutoff,
              const std::function<void(const std::vector<int>&, Toll)>& found) {
    const std::vector<Toll>& ahead = ahead_[flow.most_hops - 1 - edges_.size()];
    const std::size_t first = choices_.size();
    for (const Step& step : steps_[state]) {
      const Toll outlook = so_far + step.toll + ahead[step.state];
      if (!passed_[step.arc.to] && outlook < cutoff) choices_.emplace_back(outlook, &step);
    }
    std::sort(choices_.begin() + static_cast<std::ptrdiff_t>(first), choices_.end(), std::greater());
    while (choices_.size() > first) {
      const auto [outlook, step] = choices_.back();
      choices_.pop_back();
      if (outlook >= cutoff || --steps_left_ <= 0) continue;
      edges_.push_back(step->arc.edge);
      passed_[step->arc.to] = true;
      step->arc.to == flow.target ? found(edges_, outlook)
                                  : extend(flow, step->state, so_far + step->toll, cutoff, found);
      passed_[step->arc.to] = false;
      edges_.pop_back();
    }
  }

  const Block& block_;
  std::vector<std::vector<Step>> steps_;  ///< out of each state
  std::vector<std::vector<Toll>> ahead_;  ///< by the hops left, then by state
  std::vector<bool> passed_;
  std::vector<int> edges_;
  std::vector<std::pair<Toll, const Step*>> choices_;
  int steps_left_ = 0;
};

}  // namespace

Route route_along(const Block& block, int flow, std::vector<int> edges, int* exposure) {
  Route route{flow, std::move(edges)};
  int exposed = 0;
  const auto count = [&](int need) { need < 0 ? void(++exposed) : route.rows.push_back(need); };
  int before = -1;
  int at = block.flows[flow].source;
  for (const int edge : route.edges) {
    const Block::Edge& it = block.edges[edge];
    const int next = it.a + it.b - at;
    route.cost += it.cost;
    count(it.protectable ? edge : -1);
    if (before >= 0 && block.rule != Protection::link) count(block.need_of(at, before, next));
    if (it.capacity_row >= 0) route.rows.push_back(it.capacity_row);
    before = std::exchange(at, next);
  }
  std::sort(route.rows.begin(), route.rows.end());
  if (exposure != nullptr) *exposure = exposed;
  return route;
}

double price_of(const Route& route, std::span<const double> prices) {
  double price = route.cost;
  for (const int row : route.rows) price += prices[row];
  return price;
}

void shelter_usual_routes(Block& block) {
  RouteSearch search(block, {});
  search.for_each_flow([&](int number) {
    FreeDemand& flow = block.flows[number];
    Toll best{flow.exposure, 0};
    auto edges = flow.exposure > 0 ? search.improve(flow, best, flow.settled) : std::nullopt;
    if (!edges) return;
    const auto load = [&](Units units) {
      block.working_cost += flow.usual.cost * static_cast<double>(units);
      for (const int row : flow.usual.rows) {
        row < block.need_count() ? block.needs[row] += units : block.rooms[row - block.need_count()] -= units;
      }
    };
    load(-flow.units);
    flow.usual = route_along(block, number, std::move(*edges), &flow.exposure);
    load(flow.units);
  });
}

std::vector<BestRoute> best_routes(const Block& block, std::span<const double> prices) {
  std::vector<BestRoute> routes(block.flows.size());
  if (routes.empty()) return routes;
  RouteSearch search(block, prices);
  search.for_each_flow([&](int number) {
    const FreeDemand& flow = block.flows[number];
    Toll best{flow.exposure, price_of(flow.usual, prices)};
    bool sure = true;
    if (auto edges = search.improve(flow, best, sure))
      routes[number].route = std::make_shared<Route>(route_along(block, number, std::move(*edges)));
    routes[number].least_price = sure ? best.price - tie_margin(best.price) : flow.least_cost;
  });
  return routes;
}

std::optional<std::vector<RoutePtr>> routes_within(const Block& block, std::span<const double> prices,
                                                   double margin, int most) {
  constexpr int steps_a_route = 50;
  std::vector<RoutePtr> routes;
  if (block.flows.empty()) return routes;
  const auto best = best_routes(block, prices);
  bool whole = true;
  RouteSearch search(block, prices);
  search.for_each_flow([&](int number) {
    const FreeDemand& flow = block.flows[number];
    Toll cutoff{flow.exposure, best[number].least_price + margin + 2 * tie_margin(best[number].least_price)};
    const auto found = [&](const std::vector<int>& edges, Toll /*toll*/) {
      if (edges != flow.usual.edges)
        routes.push_back(std::make_shared<Route>(route_along(block, number, edges)));
      if (size_of(routes) > most) cutoff = {-1, 0};
    };
    whole = whole && flow.settled && search.search(flow, cutoff, found, steps_a_route * most) &&
            size_of(routes) <= most;
  });
  return whole ? std::optional(std::move(routes)) : std::nullopt;
}

}  // namespace pcycle
