#include "cycles/frontier/vertex_order.hpp"

#include <cmath>

#include "base/ablation.hpp"
#include "base/work.hpp"
#include "cycles/tuning.hpp"

namespace pcycle {
namespace {

/// That of a few passes over the diagram.
constexpr double work_an_arc = 4 * work::subproblem;

std::vector<int> breadth_first(const Neighbours& neighbours, int start) {
  std::vector<int> order{start};
  std::vector<bool> seen(neighbours.size());
  seen[start] = true;
  for (std::size_t i = 0; i < order.size(); ++i) {
    for (const int next : neighbours[order[i]]) {
      if (!seen[next]) order.push_back(next);
      seen[next] = true;
    }
  }
  return order;
}

/// It starts far from a random vertex, and so at the rim of the graph, which must be connected.
std::vector<int> first_order(const Neighbours& neighbours, Random& random) {
  const std::vector<int> outwards = breadth_first(neighbours, random.below(size_of(neighbours)));
  return breadth_first(neighbours, outwards.rbegin()[random.below(1 + size_of(outwards) / 3)]);
}

/// An order, and the estimated size of the layer after each of its prefixes.
class OrderAnnealer {
 public:
  OrderAnnealer(const Neighbours& neighbours, std::vector<int> order)
      : neighbours_(neighbours),
        order_(std::move(order)),
        places_(order_.size()),
        near_(order_.size(), -1),
        layers_{1} {
    for (int i = 0; i < size_of(order_); ++i) places_[order_[i]] = i;
    for (int i = 0; i < size_of(order_); ++i) layers_.push_back(layers_.back() * growth(order_[i], i));
  }

  /// Moves a vertex to a place that is drawn by how small it leaves the layers.
  void move(int vertex, double temperature, Random& random) {
    const int from = places_[vertex];
    const int first = std::max(0, from - tuning::longest_move);
    const int last = std::min(size_of(order_) - 1, from + tuning::longest_move);
    for (const int next : neighbours_[vertex]) {
      near_[next] = vertex;
      for (const int further : neighbours_[next]) near_[further] = vertex;
    }
    // `other_[k]` is the layer after k vertices, once the vertex has passed that place.
    other_.resize(order_.size() + 1);
    const double scale = temperature * (layers_[from] + layers_[from + 1]);
    int best = from;
    double least = -scale * noise(random);
    const auto consider = [&](int to, double change) {
      if (change > least + 8 * scale) return;
      if (const double drawn = change - scale * noise(random); drawn < least) {
        least = drawn;
        best = to;
      }
    };
    double factor = growth(vertex, from);
    double change = 0;
    for (int to = from - 1; to >= first; --to) {
      if (near_[order_[to]] == vertex) factor = growth(vertex, to);
      other_[to + 1] = layers_[to] * factor;
      consider(to, change += other_[to + 1] - layers_[to + 1]);
    }
    factor = growth(vertex, from);
    change = 0;
    for (int to = from + 1; to <= last; ++to) {
      if (near_[order_[to]] == vertex) factor = growth(vertex, to + 1);
      other_[to] = layers_[to + 1] / factor;
      consider(to, change += other_[to] - layers_[to]);
    }
    for (int at = from; at != best;) {
      const int next = at + (best > from ? 1 : -1);
      layers_[std::max(at, next)] = other_[std::max(at, next)];
      places_[order_[at] = order_[next]] = at;
      at = next;
    }
    places_[order_[best] = vertex] = best;
  }

  [[nodiscard]] VertexOrder result() const {
    VertexOrder result{order_};
    std::vector<int> leaving(order_.size());
    int frontier = 0;
    for (int i = 0; i < size_of(order_); ++i) {
      int last = i;
      for (const int next : neighbours_[order_[i]]) last = std::max(last, places_[next]);
      ++leaving[last];
      result.width = std::max(result.width, frontier += 1 - leaving[i]);
      result.arcs += tuning::arcs_a_state * layers_[i];
    }
    return result;
  }

 private:
  /// Gumbel noise. Taking the least of several noisy costs then draws one with Boltzmann's probabilities.
  static double noise(Random& random) { return -std::log(-std::log(random.unit() + 1e-300)); }

  /// The factor by which a layer grows if a vertex joins the others that stand before `end`.
  [[nodiscard]] double growth(int vertex, int end) const {
    const auto is_before = [&](int other) { return other != vertex && places_[other] < end; };
    const auto to_come = [&](int of) {
      return size_of(neighbours_[of]) -
             static_cast<int>(std::count_if(neighbours_[of].begin(), neighbours_[of].end(), is_before));
    };
    const auto on_frontier = [](int waiting) {
      return waiting == 0 ? 1 : (waiting == 1 ? tuning::growth_by_one : tuning::growth_by_more);
    };
    const int own = to_come(vertex);
    double factor = on_frontier(own) / (own < size_of(neighbours_[vertex]) ? tuning::growth_beyond : 1);
    for (const int next : neighbours_[vertex]) {
      const int waiting = to_come(next);
      if (is_before(next)) {
        factor *= on_frontier(waiting - 1) / on_frontier(waiting);
      } else if (waiting == size_of(neighbours_[next])) {
        factor *= tuning::growth_beyond;
      }
    }
    return factor;
  }

  const Neighbours& neighbours_;
  std::vector<int> order_;
  std::vector<int> places_;
  std::vector<int> near_;  ///< the last vertex to move that was within two edges
  std::vector<double> layers_;
  std::vector<double> other_;
};

VertexOrder annealed(const Neighbours& neighbours, std::vector<int> start, int passes, Random& random,
                     const Deadline& deadline) {
  OrderAnnealer annealer(neighbours, std::move(start));
  for (int pass = 0; pass < passes && !deadline.passed() && switched_on("order annealing"); ++pass) {
    const double temperature =
        tuning::first_order_heat *
        std::pow(tuning::last_order_heat / tuning::first_order_heat, (pass + 1.0) / passes);
    for (int vertex = 0; vertex < size_of(neighbours); ++vertex) {
      if (vertex % 64 == 63 && deadline.passed()) break;
      annealer.move(vertex, temperature, random);
    }
  }
  return annealer.result();
}

}  // namespace

Neighbours neighbours_in(const Graph& graph) {
  Neighbours neighbours(graph.nodes.size());
  for (int vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    for (const Graph::Arc arc : graph.arcs[vertex]) neighbours[vertex].push_back(arc.to);
    sort_unique(neighbours[vertex]);
  }
  return neighbours;
}

VertexOrder find_vertex_order(const Graph& graph, int widest, const Workers& workers,
                              const Deadline& deadline) {
  const Neighbours neighbours = neighbours_in(graph);
  int least_degree = graph.vertex_count();
  double walks = 0;  // of two edges
  for (const auto& near : neighbours) {
    least_degree = std::min(least_degree, size_of(near));
    walks += std::pow(size_of(near), 2);
  }
  // All neighbours of the last vertex wait for it on the frontier.
  if (least_degree > widest) return {.vertices = {}, .width = least_degree};
  constexpr double usual_walks = 16;
  const double work_a_pass = work::subproblem * std::max<double>(graph.vertex_count(), walks / usual_walks);

  std::vector<VertexOrder> best;  // the two smallest so far
  double spent = 0;
  for (int round = 0, starts = tuning::first_starts; best.empty() || !deadline.passed();
       ++round, starts *= 2) {
    std::vector<VertexOrder> found(best.size() + starts);
    workers.run(size_of(found), [&](int task) {
      Random random(Random::scramble(1000 * round + task));
      found[task] =
          task < size_of(best)
              ? annealed(neighbours, best[task].vertices, tuning::later_passes * starts, random, deadline)
              : annealed(neighbours, first_order(neighbours, random), tuning::first_passes, random, deadline);
    });
    spent += work_a_pass * starts * (size_of(best) * tuning::later_passes + tuning::first_passes);
    best.insert(best.end(), found.begin(), found.end());
    const auto rank = [&](const VertexOrder& order) { return std::pair(order.width > widest, order.arcs); };
    std::stable_sort(best.begin(), best.end(),
                     [&](const VertexOrder& a, const VertexOrder& b) { return rank(a) < rank(b); });
    best.resize(2);
    const double arcs = best.front().arcs;
    if (2 * spent > std::min(work_an_arc * arcs, tuning::most_order_work) ||
        (round > 1 && !(arcs < tuning::hopeless_arcs)))
      break;
  }
  best.front().work = spent;
  return best.front();
}

}  // namespace pcycle
