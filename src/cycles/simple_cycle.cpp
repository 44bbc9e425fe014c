#include "cycles/simple_cycle.hpp"

#include <limits>
#include <queue>

namespace pcycle {
namespace {

/// Appends a cheapest path from the cycle's last vertex to its first, which meets no other part of it.
/// In a biconnected block there is one whenever the cycle so far has one edge or two.
void close_cheaply(const Block& block, SimpleCycle& cycle) {
  const int from = cycle.vertices.front();
  const int to = cycle.vertices.back();
  std::vector<double> distance(block.nodes.size(), std::numeric_limits<double>::infinity());
  std::vector<Block::Arc> back(block.nodes.size());
  for (int i = 1; i + 1 < size_of(cycle.vertices); ++i) distance[cycle.vertices[i]] = -1;
  std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> open;
  open.emplace(distance[from] = 0, from);
  while (open.top().second != to) {
    const auto [reached, vertex] = open.top();
    open.pop();
    for (const auto [next, edge] : block.arcs[vertex]) {
      const double further = reached + block.edges[edge].cost;
      if (edge == cycle.edges.front() || further >= distance[next]) continue;
      back[next] = {vertex, edge};
      open.emplace(distance[next] = further, next);
    }
  }
  for (int vertex = to; vertex != from; vertex = back[vertex].to) {
    if (vertex != to) cycle.vertices.push_back(vertex);
    cycle.edges.push_back(back[vertex].edge);
  }
}

int cheapest_edge(const Block& block, int from, int to) {
  int best = -1;
  for (const auto [next, edge] : block.arcs[from]) {
    if (next == to && (best < 0 || block.edges[edge].cost < block.edges[best].cost)) best = edge;
  }
  return best;
}

/// Lists the cycles whose lowest edge is a given one. Before a path branches it looks which vertices
/// can still reach the start, so that no time goes into dead ends.
class CycleWalk {
 public:
  CycleWalk(const Block& block, const Deadline& deadline,
            const std::function<bool(const SimpleCycle&)>& visit)
      : block_(block),
        deadline_(deadline),
        visit_(visit),
        used_(block.nodes.size()),
        seen_(block.nodes.size()) {}

  bool from_edge(int edge) {
    cycle_ = {{block_.edges[edge].a}, {}};
    if (limited_) measure_ways_home();
    untried_ = {{block_.edges[edge].b, edge}};
    while (!untried_.empty()) {
      const Block::Arc arc = untried_.back();
      untried_.pop_back();
      if (arc.to == step_back.to) {
        used_[cycle_.vertices.back()] = 0;
        cycle_.vertices.pop_back();
        extent_ = extent_ - block_.edges[cycle_.edges.back()].extent;
        cycle_.edges.pop_back();
      } else if (!follow(arc)) {
        return false;
      }
    }
    return true;
  }

 private:
  static constexpr Block::Arc step_back{-1, -1};
  static constexpr unsigned steps_per_clock_reading = 1024;

  bool follow(Block::Arc arc) {
    if (++steps_ % steps_per_clock_reading == 0 && deadline_.passed()) return false;
    if (limited_ && !(extent_ + block_.edges[arc.edge].extent + homeward_[arc.to]).fits(block_.limit))
      return true;
    cycle_.edges.push_back(arc.edge);
    if (arc.to == cycle_.vertices.front()) {
      const bool more = visit_(cycle_);
      cycle_.edges.pop_back();
      return more;
    }
    cycle_.vertices.push_back(arc.to);
    extent_ = extent_ + block_.edges[arc.edge].extent;
    used_[arc.to] = 1;
    untried_.push_back(step_back);
    const auto first = std::ssize(untried_);
    for (const Block::Arc next : block_.arcs[arc.to]) {
      if (is_open(next)) untried_.push_back(next);
    }
    if (std::ssize(untried_) - first > 1) {
      mark_ways_home();
      const auto is_dead_end = [&](Block::Arc next) { return seen_[next.to] != steps_; };
      untried_.erase(std::remove_if(untried_.begin() + first, untried_.end(), is_dead_end), untried_.end());
    }
    return true;
  }

  [[nodiscard]] bool is_open(Block::Arc arc) const {
    return arc.edge > cycle_.edges.front() && used_[arc.to] == 0 &&
           (!limited_ || (extent_ + homeward_[arc.to]).fits(block_.limit));
  }

  void measure_ways_home() {
    homeward_ = distances_from_node(block_.nodes.size(), cycle_.vertices.front(),
                                    [&](std::size_t at, const auto& step) {
                                      for (const auto [to, edge] : block_.arcs[at])
                                        step(to, block_.edges[edge].extent);
                                    });
  }

  void mark_ways_home() {
    queue_ = {cycle_.vertices.front()};
    seen_[queue_.front()] = steps_;
    for (std::size_t i = 0; i < queue_.size(); ++i) {
      for (const Block::Arc arc : block_.arcs[queue_[i]]) {
        if (!is_open(arc) || seen_[arc.to] == steps_) continue;
        seen_[arc.to] = steps_;
        queue_.push_back(arc.to);
      }
    }
  }

  const Block& block_;
  const Deadline& deadline_;
  const std::function<bool(const SimpleCycle&)>& visit_;
  bool limited_ = block_.limit.is_limit();
  std::vector<Circumference> homeward_;
  SimpleCycle cycle_;
  Circumference extent_;
  std::vector<Block::Arc> untried_;
  std::vector<char> used_;
  std::vector<std::uint64_t> seen_;
  std::vector<int> queue_;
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

SimpleCycle cycle_of_edges(const Block& block, const std::vector<int>& edges) {
  std::vector<int> both(block.nodes.size());  // the sum of a vertex's two edges gives either from the other
  for (const int edge : edges) {
    both[block.edges[edge].a] += edge;
    both[block.edges[edge].b] += edge;
  }
  SimpleCycle cycle;
  for (int edge = edges.front(), vertex = block.edges[edge].a; cycle.edges.size() < edges.size();
       edge = both[vertex] - edge) {
    cycle.vertices.push_back(vertex);
    cycle.edges.push_back(edge);
    vertex = block.edges[edge].a + block.edges[edge].b - vertex;
  }
  return canonical(std::move(cycle));
}

SimpleCycle cycle_of_links(const Block& block, const std::vector<LinkId>& links) {
  std::vector<int> edges;
  for (const LinkId link : links) edges.push_back(block.edge_of(link));
  return cycle_of_edges(block, edges);
}

Circumference circumference_of(const Block& block, const SimpleCycle& cycle) {
  Circumference extent;
  for (const int edge : cycle.edges) extent = extent + block.edges[edge].extent;
  return extent;
}

double cost_of(const Block& block, const SimpleCycle& cycle) {
  double cost = 0;
  for (const int edge : cycle.edges) cost += block.edges[edge].cost;
  return cost;
}

Units kept_copies(const Block& block, const SimpleCycle& cycle) {
  const auto kept = std::find_if(block.kept.begin(), block.kept.end(),
                                 [&](const Block::Kept& each) { return each.cycle.edges == cycle.edges; });
  return kept == block.kept.end() ? 0 : kept->copies;
}

std::vector<int> places_on(const Block& block, const SimpleCycle& cycle) {
  std::vector<int> places(block.nodes.size(), off_cycle);
  for (int i = 0; i < size_of(cycle.vertices); ++i) places[cycle.vertices[i]] = i;
  return places;
}

SimpleCycle short_cycle_for(const Block& block, int need) {
  SimpleCycle cycle;
  if (need < block.edge_count()) {
    cycle = {{block.edges[need].a, block.edges[need].b}, {need}};
  } else {
    const auto [via, a, b] = block.segment(need);
    cycle = {{a, via, b}, {cheapest_edge(block, a, via), cheapest_edge(block, via, b)}};
  }
  close_cheaply(block, cycle);
  return is_allowed(block, cycle) ? canonical(std::move(cycle)) : block.sure_cycles[need];
}

bool for_each_cycle(const Block& block, const Deadline& deadline,
                    const std::function<bool(const SimpleCycle&)>& visit) {
  CycleWalk walk(block, deadline, visit);
  for (int edge = 0; edge < block.edge_count(); ++edge) {
    if (!walk.from_edge(edge)) return false;
  }
  return true;
}

}  // namespace pcycle
