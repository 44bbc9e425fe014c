#include "cycles/simple_cycle.hpp"

#include "base/shortest_paths.hpp"

namespace pcycle {
namespace {

/// Appends a cheapest path from the last vertex to the first, which meets no other part of the cycle.
std::optional<SimpleCycle> closed_cheaply(const Graph& graph, SimpleCycle cycle) {
  const VertexId from = cycle.vertices.front();
  const VertexId to = cycle.vertices.back();
  const VertexId inner = cycle.vertices.size() > 2 ? cycle.vertices[1] : VertexId();
  const auto expand = [&](std::size_t at, const auto& step) {
    for (const auto [next, edge] : graph.arcs[at]) {
      if (edge != cycle.edges.front() && next != inner) step(next, graph.edges[edge].cost, edge);
    }
  };
  auto steps = ShortestPaths(graph.nodes.size(), from, expand, to).steps_to(to);
  if (steps.empty()) return std::nullopt;
  std::reverse(steps.begin(), steps.end());
  for (const std::size_t edge : steps) {
    cycle.edges.emplace_back(static_cast<int>(edge));
    cycle.vertices.push_back(graph.edges[edge].other_end(cycle.vertices.back()));
  }
  cycle.vertices.pop_back();
  return canonical(std::move(cycle));
}

EdgeId cheapest_edge(const Graph& graph, VertexId from, VertexId to) {
  EdgeId best;
  for (const auto [next, edge] : graph.arcs[from]) {
    if (next == to && (best < 0 || graph.edges[edge].cost < graph.edges[best].cost)) best = edge;
  }
  return best;
}

/// Lists the cycles whose lowest edge is a given one. Before a path branches it looks which vertices
/// can still reach the start, so that no time goes into dead ends.
class CycleWalk {
 public:
  CycleWalk(const Graph& graph, const Deadline& deadline,
            const std::function<bool(const SimpleCycle&)>& visit)
      : graph_(graph),
        deadline_(deadline),
        visit_(visit),
        used_(graph.nodes.size()),
        seen_(graph.nodes.size()) {}

  bool from_edge(EdgeId edge) {
    cycle_ = {{graph_.edges[edge].a}, {}};
    if (limited_) measure_ways_home();
    untried_ = {{graph_.edges[edge].b, edge}};
    while (!untried_.empty()) {
      const Graph::Arc arc = untried_.back();
      untried_.pop_back();
      if (arc.to == step_back.to) {
        used_[cycle_.vertices.back()] = 0;
        cycle_.vertices.pop_back();
        extent_ = extent_ - graph_.edges[cycle_.edges.back()].extent;
        cycle_.edges.pop_back();
      } else if (!follow(arc)) {
        return false;
      }
    }
    return true;
  }

 private:
  static constexpr Graph::Arc step_back{};
  static constexpr unsigned steps_per_clock_reading = 1024;

  bool follow(Graph::Arc arc) {
    if (++steps_ % steps_per_clock_reading == 0 && deadline_.passed()) return false;
    if (limited_ && !(extent_ + graph_.edges[arc.edge].extent + homeward_[arc.to]).fits(graph_.limit))
      return true;
    cycle_.edges.push_back(arc.edge);
    if (arc.to == cycle_.vertices.front()) {
      const bool more = visit_(cycle_);
      cycle_.edges.pop_back();
      return more;
    }
    cycle_.vertices.push_back(arc.to);
    extent_ = extent_ + graph_.edges[arc.edge].extent;
    used_[arc.to] = 1;
    untried_.push_back(step_back);
    const auto first = std::ssize(untried_);
    for (const Graph::Arc next : graph_.arcs[arc.to]) {
      if (is_open(next)) untried_.push_back(next);
    }
    if (std::ssize(untried_) - first > 1) {
      mark_ways_home();
      const auto is_dead_end = [&](Graph::Arc next) { return seen_[next.to] != steps_; };
      untried_.erase(std::remove_if(untried_.begin() + first, untried_.end(), is_dead_end), untried_.end());
    }
    return true;
  }

  [[nodiscard]] bool is_open(Graph::Arc arc) const {
    return arc.edge > cycle_.edges.front() && used_[arc.to] == 0 &&
           (!limited_ || (extent_ + homeward_[arc.to]).fits(graph_.limit));
  }

  void measure_ways_home() {
    homeward_ = distances_from_node(graph_.nodes.size(), cycle_.vertices.front(),
                                    [&](std::size_t at, const auto& step) {
                                      for (const auto [to, edge] : graph_.arcs[at])
                                        step(to, graph_.edges[edge].extent);
                                    });
  }

  void mark_ways_home() {
    queue_ = {cycle_.vertices.front()};
    seen_[queue_.front()] = steps_;
    for (std::size_t i = 0; i < queue_.size(); ++i) {
      for (const Graph::Arc arc : graph_.arcs[queue_[i]]) {
        if (!is_open(arc) || seen_[arc.to] == steps_) continue;
        seen_[arc.to] = steps_;
        queue_.push_back(arc.to);
      }
    }
  }

  const Graph& graph_;
  const Deadline& deadline_;
  const std::function<bool(const SimpleCycle&)>& visit_;
  bool limited_ = graph_.limit.is_limit();
  std::vector<Circumference> homeward_;
  SimpleCycle cycle_;
  Circumference extent_;
  std::vector<Graph::Arc> untried_;
  std::vector<char> used_;
  std::vector<std::uint64_t> seen_;
  std::vector<VertexId> queue_;
  std::uint64_t steps_ = 0;
};

}  // namespace

SimpleCycle canonical(SimpleCycle cycle) {
  auto& [vertices, edges] = cycle;
  const auto start = std::min_element(vertices.begin(), vertices.end()) - vertices.begin();
  std::rotate(vertices.begin(), vertices.begin() + start, vertices.end());
  std::rotate(edges.begin(), edges.begin() + start, edges.end());
  if (edges.back() < edges.front()) {
    std::reverse(vertices.begin() + 1, vertices.end());
    std::reverse(edges.begin(), edges.end());
  }
  return cycle;
}

SimpleCycle cycle_of_edges(const Graph& graph, const std::vector<int>& edges) {
  std::vector<int> both(graph.nodes.size());  // the sum of a vertex's two edges gives either from the other
  for (const int edge : edges) {
    both[graph.edges[edge].a] += edge;
    both[graph.edges[edge].b] += edge;
  }
  SimpleCycle cycle;
  VertexId vertex = graph.edges[edges.front()].a;
  for (EdgeId edge(edges.front()); cycle.edges.size() < edges.size(); edge = EdgeId(both[vertex] - edge)) {
    cycle.vertices.push_back(vertex);
    cycle.edges.push_back(edge);
    vertex = graph.edges[edge].other_end(vertex);
  }
  return canonical(std::move(cycle));
}

SimpleCycle cycle_of_links(const Graph& graph, const std::vector<LinkId>& links) {
  std::vector<int> edges;
  for (const LinkId link : links) edges.push_back(graph.edge_of(link));
  return cycle_of_edges(graph, edges);
}

Circumference circumference_of(const Graph& graph, const SimpleCycle& cycle) {
  Circumference extent;
  for (const EdgeId edge : cycle.edges) extent = extent + graph.edges[edge].extent;
  return extent;
}

double cost_of(const Graph& graph, const SimpleCycle& cycle) {
  double cost = 0;
  for (const EdgeId edge : cycle.edges) cost += graph.edges[edge].cost;
  return cost;
}

std::vector<int> places_on(const Graph& graph, const SimpleCycle& cycle) {
  std::vector<int> places(graph.nodes.size(), off_cycle);
  for (int i = 0; i < size_of(cycle.vertices); ++i) places[cycle.vertices[i]] = i;
  return places;
}

std::optional<SimpleCycle> cheapest_cycle_along(const Graph& graph, EdgeId edge) {
  return closed_cheaply(graph, {{graph.edges[edge].a, graph.edges[edge].b}, {edge}});
}

std::optional<SimpleCycle> cheapest_cycle_along(const Graph& graph, VertexId a, VertexId via, VertexId b) {
  return closed_cheaply(graph, {{a, via, b}, {cheapest_edge(graph, a, via), cheapest_edge(graph, via, b)}});
}

bool for_each_cycle(const Graph& graph, const Deadline& deadline,
                    const std::function<bool(const SimpleCycle&)>& visit) {
  if (graph.candidates)
    return std::ranges::all_of(*graph.candidates, [&](const std::vector<int>& edges) {
      return visit(cycle_of_edges(graph, edges));
    });
  CycleWalk walk(graph, deadline, visit);
  for (EdgeId edge(0); edge < graph.edge_count(); ++edge) {
    if (!walk.from_edge(edge)) return false;
  }
  return true;
}

}  // namespace pcycle
