#include "schemes/segment/broken_routes.hpp"

#include <map>
#include <unordered_map>
#include <utility>

#include "network/ids.hpp"

namespace pcycle {
namespace {

/// A `CandidateArc` has a bit for each.
constexpr std::size_t most_cuts = 64;

/// A run of a route, by the places of its ends.
struct Break {
  int first;
  int last;
  int local_need;
};

class BrokenRouteList {
 public:
  BrokenRouteList(const Problem& problem, const Block& block, int reach)
      : problem_(problem), network_(problem.network), block_(block), graph_(block.graph), reach_(reach) {}

  BrokenRoutes build() {
    for (std::size_t demand = 0; demand < network_.demands().size(); ++demand) add_single_failures(demand);
    if (!block_.needs.multiple.empty()) add_groups();
    std::stable_sort(routes_.all.begin(), routes_.all.end(),
                     [](const BrokenRoute& a, const BrokenRoute& b) { return a.failure < b.failure; });
    return std::move(routes_);
  }

 private:
  void add_single_failures(std::size_t number) {
    const Demand& demand = network_.demands()[number];
    const auto vertex = [&](int place) { return graph_.vertex_of(demand.route[place]); };
    bool came_within = false;
    for (int at = 0; at < size_of(demand.route_links); ++at) {
      const EdgeId edge = graph_.edge_of(demand.route_links[at]);
      if (edge >= 0 && block_.needs[edge].protectable)
        add(index(demand.route_links[at]), number, {{at, at + 1, edge}});
      const int need =
          edge >= 0 && came_within ? block_.needs.of_segment(vertex(at), vertex(at - 1), vertex(at + 1)) : -1;
      if (need >= 0) add(network_.links().size() + index(demand.route[at]), number, {{at - 1, at + 1, need}});
      came_within = edge >= 0;
    }
  }

  void add_groups() {
    DamageSurvey survey(network_, problem_.constraints);
    for (const EdgesDown& group : block_.needs.multiple) {
      const Damage damage = survey.damage_of(problem_.failures[group.number].links);
      std::map<std::size_t, std::vector<Break>> breaks;
      for (const auto [demand, gap] : damage.cuts) {
        const auto& route = network_.demands()[demand].route;
        const auto place = [&](VertexId end) {
          return static_cast<int>(std::find(route.begin(), route.end(), graph_.nodes[end]) - route.begin());
        };
        for (const int id : group.needs) {
          const Need& need = block_.needs[id];
          if (graph_.nodes[need.a] == damage.gaps[gap].a && graph_.nodes[need.b] == damage.gaps[gap].b)
            breaks[demand].push_back(
                {std::min(place(need.a), place(need.b)), std::max(place(need.a), place(need.b)), id});
        }
      }
      for (auto& [demand, runs] : breaks) {
        std::sort(runs.begin(), runs.end(), [](Break a, Break b) { return a.first < b.first; });
        add(network_.links().size() + network_.nodes().size() + group.number, demand, runs);
      }
    }
  }

  /// With too many cuts, each break gets its own share of the stops.
  void add(std::size_t failure, std::size_t demand, const std::vector<Break>& runs) {
    const auto& links = network_.demands()[demand].route_links;
    const auto is_within = [&](int hop) {
      return hop >= 0 && hop < size_of(links) && graph_.edge_of(links[hop]) >= 0;
    };
    int low = runs.front().first;
    int high = runs.back().last;
    while (is_within(low - 1) && runs.front().first - low < reach_) --low;
    while (is_within(high) && high - runs.back().last < reach_) ++high;
    double cuts = 1;
    for (std::size_t i = 1; i < runs.size(); ++i) cuts *= runs[i].first - runs[i - 1].last + 2;
    if (is_within(low - 1) || is_within(high) || cuts > most_cuts) routes_.whole = false;
    if (cuts <= most_cuts) return add(failure, demand, runs, {low, high}, false);
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const int until = i + 1 < runs.size() ? (runs[i].last + runs[i + 1].first) / 2 : high;
      add(failure, demand, {runs[i]}, {std::exchange(low, until), until}, true);
    }
  }

  void add(std::size_t failure, std::size_t number, const std::vector<Break>& runs, std::pair<int, int> span,
           bool is_part) {
    const Demand& demand = network_.demands()[number];
    if (demand.units == 0) return;
    BrokenRoute route{failure, {}, {}, {}, {}, 0, is_part};
    auto run = runs.begin();
    for (int at = span.first; at <= span.second;) {
      route.stops.push_back(graph_.vertex_of(demand.route[at]));
      if (run == runs.end() || run->first != at) {
        ++at;
        continue;
      }
      route.breaks.push_back(size_of(route.stops) - 1);
      route.local_needs.push_back(run->local_need);
      at = run++->last;
    }
    std::size_t place = routes_.all.size();
    if (runs.size() == 1 && !is_part) {
      if (route.stops.back() < route.stops.front()) {
        std::reverse(route.stops.begin(), route.stops.end());
        route.breaks = {size_of(route.stops) - 2 - route.breaks.front()};
      }
      std::vector<int> key(route.stops.begin(), route.stops.end());
      key.insert(key.end(), {route.breaks.front(), static_cast<int>(failure)});
      place = places_.try_emplace(std::move(key), place).first->second;
    }
    if (place == routes_.all.size()) routes_.all.push_back(std::move(route));
    routes_.all[place].demands.emplace_back(number, demand.units);
    routes_.all[place].units += demand.units;
  }

  const Problem& problem_;
  const Network& network_;
  const Block& block_;
  const Graph& graph_;
  int reach_;
  BrokenRoutes routes_;
  std::unordered_map<std::vector<int>, std::size_t, RangeHash> places_;
};

}  // namespace

/// Between two breaks, the far stops come first: a unit could ride on from a near one.
std::vector<StopCut> cuts_of(const BrokenRoute& route) {
  std::vector<StopCut> cuts{{std::vector<bool>(route.breaks.front() + 1, true)}};
  for (std::size_t i = 1; i < route.breaks.size(); ++i) {
    const int count = route.breaks[i] - route.breaks[i - 1];
    for (const StopCut& earlier : std::exchange(cuts, {})) {
      for (int far = 0; far <= count; ++far) {
        std::vector<bool>& is_near = cuts.emplace_back(earlier).is_near;
        is_near.insert(is_near.end(), far, false);
        is_near.insert(is_near.end(), count - far, true);
      }
    }
  }
  for (auto& [is_near, crossed] : cuts) {
    is_near.resize(route.stops.size());
    while (!is_near[route.breaks[crossed]] || is_near[route.breaks[crossed] + 1]) ++crossed;
  }
  return cuts;
}

BrokenRoutes broken_routes_of(const Problem& problem, const Block& block, int reach) {
  return BrokenRouteList(problem, block, reach).build();
}

std::vector<int> elements_down(const Problem& problem, const Graph& graph, std::size_t failure) {
  const std::size_t links = problem.network.links().size();
  const std::size_t nodes = problem.network.nodes().size();
  if (failure < links) return {graph.element_of(graph.edge_of(link_at(failure)))};
  if (failure < links + nodes) return {graph.vertex_of(node_at(failure - links))};
  std::vector<int> down;
  for (const LinkId link : problem.failures[failure - links - nodes].links) {
    if (graph.edge_of(link) >= 0) down.push_back(graph.element_of(graph.edge_of(link)));
  }
  return down;
}

}  // namespace pcycle
