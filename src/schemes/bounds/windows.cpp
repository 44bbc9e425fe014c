#include "schemes/bounds/windows.hpp"

#include <limits>

namespace pcycle {

Windows::Windows(const Graph& graph, Width width) : graph_(graph), states_at_(graph.nodes.size()) {
  width == Width::narrow ? make_narrow() : make_wide();
}

double Windows::count(const Graph& graph, Width width) {
  double count = 0;
  for (const Graph::Edge& edge : graph.edges) {
    const auto turns = [&](VertexId end) { return size_of(graph.arcs[end]) - 1.0; };
    count += width == Width::narrow ? 1 : turns(edge.a) * turns(edge.b);
  }
  return count;
}

void Windows::make_narrow() {
  for (VertexId vertex(0); vertex < graph_.vertex_count(); ++vertex) {
    states_at_[vertex] = {vertex};
    auto& steps = steps_.emplace_back();
    for (const auto [to, edge] : graph_.arcs[vertex])
      steps.push_back({to, edge, graph_.element_of(edge), to});
  }
  for (EdgeId edge(0); edge < graph_.edge_count(); ++edge) {
    windows_.push_back({edge, {edge, edge}});
    loops_.push_back({graph_.edges[edge].a, graph_.edges[edge].b, graph_.element_of(edge)});
  }
}

/// Loop `i` has the states `2i` and `2i + 1`, which pass its vertex in opposite directions.
int Windows::wide_state(EdgeId in, VertexId vertex, EdgeId out) const {
  return 2 * turns_.at({std::min(in, out), vertex, std::max(in, out)}) + (in < out ? 0 : 1);
}

std::pair<std::vector<int>, std::vector<int>> Windows::along(const SimpleCycle& cycle) const {
  const int size = size_of(cycle.edges);
  const auto state_at = [&](int i) {
    return wide_state(cycle.edges[(i + size - 1) % size], cycle.vertices[i % size], cycle.edges[i % size]);
  };
  std::vector<int> windows;
  std::vector<int> loops;
  for (int i = 0; i < size; ++i) {
    loops.push_back(state_at(i) / 2);
    for (const Step& step : steps_[state_at(i)]) {
      if (step.to == state_at(i + 1)) windows.push_back(step.window);
    }
  }
  std::sort(windows.begin(), windows.end());
  return {std::move(windows), std::move(loops)};
}

void Windows::make_wide() {
  for (VertexId vertex(0); vertex < graph_.vertex_count(); ++vertex) {
    for (const Graph::Arc in : graph_.arcs[vertex]) {
      for (const Graph::Arc out : graph_.arcs[vertex]) {
        if (in.edge >= out.edge) continue;
        const int first = 2 * size_of(loops_);
        turns_[{in.edge, vertex, out.edge}] = size_of(loops_);
        states_at_[vertex].insert(states_at_[vertex].end(), {first, first + 1});
        loops_.push_back({first, first, vertex});
      }
    }
  }
  steps_.resize(2 * loops_.size());
  for (EdgeId edge(0); edge < graph_.edge_count(); ++edge) {
    const VertexId a = graph_.edges[edge].a;
    const VertexId b = graph_.edges[edge].b;
    for (const Graph::Arc before : graph_.arcs[a]) {
      for (const Graph::Arc after : graph_.arcs[b]) {
        // A parallel edge closes the cycle, so it comes both before and after.
        const bool is_parallel = before.to == b || after.to == a;
        if (before.edge == edge || after.edge == edge || (is_parallel && before.edge != after.edge)) continue;
        const int at_a = wide_state(before.edge, a, edge);
        const int at_b = wide_state(edge, b, after.edge);
        const int back_at_a = wide_state(edge, a, before.edge);
        const int back_at_b = wide_state(after.edge, b, edge);
        steps_[at_a].push_back({at_b, size_of(windows_), graph_.element_of(edge), b});
        steps_[back_at_b].push_back({back_at_a, size_of(windows_), graph_.element_of(edge), a});
        windows_.push_back({edge, {at_a / 2, at_b / 2}});
      }
    }
  }
}

/// By Bellman, Ford and Moore's queue. Most lengths are nearly 0, where a heap would only slow it down.
template <class IsGoal>
Windows::Path Windows::search(std::span<const int> starts, const std::vector<char>& closed,
                              const IsGoal& is_goal, std::span<const double> lengths) const {
  constexpr double unreached = std::numeric_limits<double>::infinity();
  struct Reached {
    double length = unreached;
    int earlier = -1;
    int window = 0;
    bool is_queued = false;
  };
  thread_local std::vector<Reached> reached;
  thread_local std::vector<int> queue;
  reached.assign(steps_.size(), {});
  queue.assign(starts.begin(), starts.end());
  for (const int start : starts) reached[start] = {0, -1, 0, true};
  Reached best;
  Path path;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const int at = queue[next];
    reached[at].is_queued = false;
    path.steps_searched += size_of(steps_[at]);
    for (const Step& step : steps_[at]) {
      const double length = reached[at].length + lengths[step.window];
      if (length >= best.length || closed[step.edge] != 0) continue;
      if (is_goal(step)) {
        best = {length, at, step.window};
      } else if (length < reached[step.to].length && closed[step.vertex] == 0) {
        if (!reached[step.to].is_queued) queue.push_back(step.to);
        reached[step.to] = {length, at, step.window, true};
      }
    }
  }
  path.length = best.length;
  for (; best.earlier >= 0; best = reached[best.earlier]) path.windows.push_back(best.window);
  std::sort(path.windows.begin(), path.windows.end());
  return path;
}

Windows::Path Windows::shortest(const Way& way, std::span<const double> lengths) const {
  std::vector<char> closed(graph_.vertex_count() + graph_.edge_count());
  std::vector<char> is_end(graph_.vertex_count());
  std::vector<int> starts;
  for (const int element : way.barred) closed[element] = 1;
  for (const VertexId vertex : way.to) is_end[vertex] = 1;
  for (const VertexId vertex : way.from)
    starts.insert(starts.end(), states_at_[vertex].begin(), states_at_[vertex].end());
  return search(
      starts, closed, [&](const Step& step) { return is_end[step.vertex] != 0; }, lengths);
}

Windows::Path Windows::shortest(const Loop& loop, std::span<const double> lengths) const {
  std::vector<char> closed(graph_.vertex_count() + graph_.edge_count());
  closed[loop.element] = 1;
  return search(
      {&loop.from, 1}, closed, [&](const Step& step) { return step.to == loop.to; }, lengths);
}

}  // namespace pcycle
