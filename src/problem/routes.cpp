#include "problem/routes.hpp"

#include "colgen/duals.hpp"
#include "network/loads.hpp"

#include <cmath>
#include <functional>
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
constexpr int unreached = -(1 << 28);

/// Prices that differ by less are the same but for rounding, and there may be very many such routes.
double tie_margin(double price) { return 1e-11 * (1 + price); }

/// Adds the needs that the risk groups make of a route, and returns how many of them it cannot survive. A
/// group that parts its ends does not count, since no other route would do better.
int add_group_rows(const Block& block, const FreeDemand& demand, const std::vector<int>& edges,
                   std::vector<int>& rows) {
  int exposure = 0;
  for (const EdgesDown& group : block.needs.multiple) {
    if (group.islands[demand.source] != group.islands[demand.target]) continue;
    const auto is_down = [&](int edge) { return std::ranges::binary_search(group.edges, EdgeId(edge)); };
    const std::size_t before = rows.size();
    for (auto first = std::ranges::find_if(edges, is_down); first != edges.end();) {
      const auto last = std::find_if_not(first, edges.end(), is_down);
      const auto& needs = group.runs.at({first, last});
      if (!needs) {
        rows.resize(before);
        ++exposure;
        break;
      }
      rows.insert(rows.end(), needs->begin(), needs->end());
      first = std::find_if(last, edges.end(), is_down);
    }
  }
  return exposure;
}

/// Searches simple routes depth first. The toll of the best walk from each point on, which may repeat
/// vertices, tells it where to go and where to stop. Risk groups only add to a toll, and count once a route
/// is whole.
class RouteSearch {
 public:
  RouteSearch(const Block& block, std::span<const double> prices)
      : block_(block), prices_(prices), passed_(block.graph.nodes.size()) {
    const auto price = [&](int row) { return row < 0 || prices.empty() ? 0 : prices[row]; };
    const auto toll_along = [&](int edge) {
      const Graph::Edge& it = block.graph.edges[edge];
      return Toll{block_.needs[edge].protectable ? 0 : 1,
                  it.cost + price(edge) + price(block_.capacities.row_of[edge])};
    };
    steps_.resize(2 * block.graph.edges.size() + block.graph.nodes.size());
    for (VertexId via(0); via < block.graph.vertex_count(); ++via) {
      for (const Graph::Arc out : block.graph.arcs[via]) {
        steps_[start_at(via)].push_back({out, arrival(out), toll_along(out.edge)});
        for (const Graph::Arc in : block.graph.arcs[via]) {
          if (in.to == out.to) continue;
          const int need = block.needs.of_segment(via, in.to, out.to);
          const Toll turn{need < 0 && block.needs.vertices_fail ? 1 : 0, price(need)};
          steps_[arrival({via, in.edge})].push_back({out, arrival(out), turn + toll_along(out.edge)});
        }
      }
    }
  }

  /// Calls `action` with the number of each demand, once the search is ready for it.
  template <class Action>
  void for_each_demand(const Action& action) {
    std::vector<std::vector<int>> demands_to(block_.graph.nodes.size());
    for (int demand = 0; demand < size_of(block_.routes.demands); ++demand)
      demands_to[block_.routes.demands[demand].target].push_back(demand);
    for (VertexId target(0); target < block_.graph.vertex_count(); ++target) {
      if (demands_to[target].empty()) continue;
      count_hops(target, demands_to[target]);
      look_ahead(target);
      for (const int demand : demands_to[target]) action(demand);
    }
  }

  /// Shows `found` each route with a toll below `cutoff`, which it may lower. Returns false if it gave up.
  bool search(const FreeDemand& demand, Toll& cutoff,
              const std::function<void(const std::vector<int>&, Toll)>& found, int most_steps) {
    steps_left_ = most_steps;
    passed_[demand.source] = true;
    extend(demand, start_at(demand.source), {}, cutoff, found);
    passed_[demand.source] = false;
    return steps_left_ > 0;
  }

  /// Lowers `best`, and returns the edges of its route if it did.
  std::optional<std::vector<int>> improve(const FreeDemand& demand, Toll& best, bool& sure) {
    constexpr int most_steps = 20'000;
    std::optional<std::vector<int>> edges;
    Toll cutoff{best.exposure, best.price - tie_margin(best.price)};
    const auto found = [&](const std::vector<int>& route, Toll toll) {
      edges = route;
      best = toll;
      cutoff = {toll.exposure, toll.price - tie_margin(toll.price)};
    };
    sure = search(demand, cutoff, found, most_steps) && demand.settled;
    return edges;
  }

 private:
  /// A state is an edge just followed in one direction, or the start at a vertex.
  struct Step {
    Graph::Arc arc;
    int state;
    Toll toll;
  };

  [[nodiscard]] int arrival(Graph::Arc arc) const {
    return 2 * arc.edge + (arc.to == block_.graph.edges[arc.edge].a ? 1 : 0);
  }
  [[nodiscard]] int start_at(int vertex) const { return 2 * block_.graph.edge_count() + vertex; }

  /// Raises each vertex's value to one less than its best neighbour's.
  void spread(std::vector<int>& values) const {
    std::vector<int> open(values.size());
    std::iota(open.begin(), open.end(), 0);
    std::erase_if(open, [&](int vertex) { return values[vertex] == unreached; });
    for (std::size_t next = 0; next < open.size(); ++next) {
      const int passed_on = values[open[next]] - 1;
      for (const Graph::Arc arc : block_.graph.arcs[open[next]]) {
        if (values[arc.to] >= passed_on) continue;
        values[arc.to] = passed_on;
        open.push_back(arc.to);
      }
    }
  }

  /// A route has few hops to spare, so it can come to a vertex with only a few numbers of hops left.
  void count_hops(VertexId target, const std::vector<int>& demands) {
    least_left_.assign(passed_.size(), unreached);
    least_left_[target] = 0;
    spread(least_left_);
    for (int& hops : least_left_) hops = -hops;
    most_left_.assign(passed_.size(), unreached);
    for (const int number : demands) {
      const FreeDemand& demand = block_.routes.demands[number];
      most_left_[demand.source] = std::max(most_left_[demand.source], demand.most_hops);
    }
    spread(most_left_);
  }

  [[nodiscard]] Toll toll_after(const Step& step, int hops_left) const {
    return hops_left < least_left_[step.arc.to] ? no_way : ahead_[hops_left][step.state];
  }

  void look_ahead(VertexId target) {
    const int most_hops = *std::max_element(most_left_.begin(), most_left_.end());
    ahead_.resize(std::max<std::size_t>(ahead_.size(), most_hops), std::vector<Toll>(steps_.size()));
    for (int hops = 0; hops < most_hops; ++hops) {
      for (VertexId at(0); at < block_.graph.vertex_count(); ++at) {
        if (hops < least_left_[at] || hops > most_left_[at]) continue;
        for (const Graph::Arc arc : block_.graph.arcs[at]) {
          const int state = arrival({at, arc.edge});
          Toll& best = ahead_[hops][state] = at == target ? Toll{} : no_way;
          if (at == target) continue;
          for (const Step& step : steps_[state])
            best = std::min(best, step.toll + toll_after(step, hops - 1));
        }
      }
    }
  }

  void extend(const FreeDemand& demand, int state, Toll so_far, Toll& cutoff,
              const std::function<void(const std::vector<int>&, Toll)>& found) {
    const int hops_left = demand.most_hops - 1 - size_of(edges_);
    const std::size_t first = choices_.size();
    for (const Step& step : steps_[state]) {
      const Toll outlook = so_far + step.toll + toll_after(step, hops_left);
      if (!passed_[step.arc.to] && outlook < cutoff) choices_.emplace_back(outlook, &step);
    }
    std::sort(choices_.begin() + static_cast<std::ptrdiff_t>(first), choices_.end(), std::greater());
    while (choices_.size() > first) {
      const auto [outlook, step] = choices_.back();
      choices_.pop_back();
      if (outlook >= cutoff || --steps_left_ <= 0) continue;
      edges_.push_back(step->arc.edge);
      passed_[step->arc.to] = true;
      if (step->arc.to != demand.target) {
        extend(demand, step->state, so_far + step->toll, cutoff, found);
      } else if (const Toll whole = outlook + toll_of_groups(demand); whole < cutoff) {
        found(edges_, whole);
      }
      passed_[step->arc.to] = false;
      edges_.pop_back();
    }
  }

  [[nodiscard]] Toll toll_of_groups(const FreeDemand& demand) const {
    std::vector<int> rows;
    Toll toll{add_group_rows(block_, demand, edges_, rows)};
    for (const int row : rows) toll.price += prices_.empty() ? 0 : prices_[row];
    return toll;
  }

  const Block& block_;
  std::span<const double> prices_;
  std::vector<std::vector<Step>> steps_;  ///< out of each state
  std::vector<std::vector<Toll>> ahead_;  ///< by the hops left, then by state
  std::vector<int> least_left_;           ///< the hops from each vertex to the target
  std::vector<int> most_left_;            ///< the most that a route can have left there
  std::vector<bool> passed_;
  Key edges_;
  std::vector<std::pair<Toll, const Step*>> choices_;
  int steps_left_ = 0;
};

/// Also counts the failures that it cannot survive.
Route route_along(const Block& block, int demand, std::vector<int> edges, int* exposure = nullptr) {
  Route route{demand, std::move(edges)};
  int exposed = 0;
  const auto count = [&](int need) { need < 0 ? void(++exposed) : route.rows.push_back(need); };
  VertexId before;
  VertexId at = block.routes.demands[demand].source;
  for (const int edge : route.key) {
    const Graph::Edge& it = block.graph.edges[edge];
    const VertexId next = it.other_end(at);
    route.cost += it.cost;
    count(block.needs[edge].protectable ? edge : -1);
    if (before >= 0 && block.needs.vertices_fail) count(block.needs.of_segment(at, before, next));
    if (block.capacities.row_of[edge] >= 0) route.rows.push_back(block.capacities.row_of[edge]);
    before = std::exchange(at, next);
  }
  exposed += add_group_rows(block, block.routes.demands[demand], route.key, route.rows);
  std::sort(route.rows.begin(), route.rows.end());
  if (exposure != nullptr) *exposure = exposed;
  return route;
}

/// Moves each usual route to one that more failures leave standing, if there is one.
void shelter_usual_routes(Block& block) {
  RouteSearch search(block, {});
  search.for_each_demand([&](int number) {
    FreeDemand& demand = block.routes.demands[number];
    Toll best{demand.exposure, 0};
    auto edges = demand.exposure > 0 ? search.improve(demand, best, demand.settled) : std::nullopt;
    if (!edges) return;
    const auto load = [&](Units units) {
      block.routes.usual_cost += demand.usual.cost * static_cast<double>(units);
      for (const int row : demand.usual.rows) {
        row < block.needs.count() ? block.needs.all[row].units += units
                                  : block.capacities.free[row - block.needs.count()] -= units;
      }
    };
    load(-demand.units);
    demand.usual = route_along(block, number, std::move(*edges), &demand.exposure);
    load(demand.units);
  });
}

}  // namespace

void add_free_demands(const Problem& problem, Block& block) {
  const Network& network = problem.network;
  RouteChoice& routes = block.routes;
  routes.least_cost = routes.usual_cost = cost_of_units(network, working_units(network)) / block.cost_scale;
  for (std::size_t i = 0; i < problem.leeway.size(); ++i) {
    const auto [most_hops, least_cost] = problem.leeway[i];
    if (most_hops == 0) continue;
    const Demand& given = network.demands()[i];
    FreeDemand& demand = routes.demands.emplace_back(
        FreeDemand{i, block.graph.vertex_of(given.source), block.graph.vertex_of(given.target), given.units,
                   most_hops, least_cost / block.cost_scale});
    std::vector<int> edges;
    for (const LinkId link : given.route_links) edges.push_back(block.graph.edge_of(link));
    demand.usual = route_along(block, size_of(routes.demands) - 1, std::move(edges), &demand.exposure);
    routes.least_cost -= (demand.usual.cost - demand.least_cost) * static_cast<double>(demand.units);
  }
  // Otherwise only bridges and cut nodes expose a route, and all routes of a demand pass the same ones.
  if (block.graph.limit.is_limit() || !block.needs.multiple.empty()) shelter_usual_routes(block);
}

std::vector<BestRoute> best_routes(const Block& block, std::span<const double> prices) {
  std::vector<BestRoute> routes(block.routes.demands.size());
  if (routes.empty()) return routes;
  RouteSearch search(block, prices);
  search.for_each_demand([&](int number) {
    const FreeDemand& demand = block.routes.demands[number];
    Toll best{demand.exposure, price_of(demand.usual, prices)};
    bool sure = true;
    if (auto edges = search.improve(demand, best, sure))
      routes[number].route = std::make_shared<Route>(route_along(block, number, std::move(*edges)));
    routes[number].least_price = sure ? best.price - tie_margin(best.price) : demand.least_cost;
  });
  return routes;
}

std::optional<std::vector<RoutePtr>> routes_within(const Block& block, std::span<const double> prices,
                                                   double margin, int most) {
  constexpr int steps_a_route = 50;
  std::vector<RoutePtr> routes;
  if (block.routes.demands.empty()) return routes;
  const auto best = best_routes(block, prices);
  bool whole = true;
  RouteSearch search(block, prices);
  search.for_each_demand([&](int number) {
    const FreeDemand& demand = block.routes.demands[number];
    Toll cutoff{demand.exposure,
                best[number].least_price + margin + 2 * tie_margin(best[number].least_price)};
    const auto found = [&](const std::vector<int>& edges, Toll /*toll*/) {
      if (edges != demand.usual.key)
        routes.push_back(std::make_shared<Route>(route_along(block, number, edges)));
      if (size_of(routes) > most) cutoff = {-1, 0};
    };
    whole = whole && demand.settled && search.search(demand, cutoff, found, steps_a_route * most) &&
            size_of(routes) <= most;
  });
  return whole ? std::optional(std::move(routes)) : std::nullopt;
}

}  // namespace pcycle
