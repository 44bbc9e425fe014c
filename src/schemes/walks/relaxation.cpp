// The bounds for closed walks, which cannot be priced exactly.

#include <deque>

#include "base/ablation.hpp"
#include "base/shortest_paths.hpp"
#include "schemes/bounds/flow_bound.hpp"
#include "schemes/tuning.hpp"
#include "schemes/walks/circle.hpp"

namespace pcycle {
namespace {

using Encircled = std::vector<VertexId>;

/// Whether a walk can pass all their neighbours, and none of them.
bool can_encircle(const Graph& graph, const Encircled& vertices) {
  const auto is_open = [&](VertexId vertex) { return place_in(vertices, vertex) < 0; };
  const ShortestPaths paths(graph.nodes.size(), graph.arcs[vertices.front()].front().to,
                            [&](std::size_t at, const auto& step) {
                              for (const auto [to, edge] : graph.arcs[at]) {
                                if (is_open(to)) step(to, 1, edge);
                              }
                            });
  return std::all_of(vertices.begin(), vertices.end(), [&](VertexId vertex) {
    return std::all_of(graph.arcs[vertex].begin(), graph.arcs[vertex].end(), [&](Graph::Arc arc) {
      return is_open(arc.to) && paths.distances()[arc.to] < graph.vertex_count();
    });
  });
}

/// The sets of vertices with needs that one walk can encircle, or more than `most_circles` of them.
std::vector<Encircled> sets_to_encircle(const WalkScheme& scheme) {
  std::vector<Encircled> sets(1);
  for (int vertex = 0; vertex < scheme.graph().vertex_count() && sets.size() <= tuning::most_circles;
       ++vertex) {
    for (std::size_t i = 0, known = sets.size(); i < known && !scheme.needs_of(vertex).empty(); ++i) {
      Encircled more = sets[i];
      more.emplace_back(vertex);
      if (can_encircle(scheme.graph(), more)) sets.push_back(std::move(more));
    }
  }
  return sets;
}

/// Column generation over relaxed walks, with Farley's bound at each round's prices.
class CircleBound : public Search {
 public:
  CircleBound(const WalkScheme& scheme, const std::vector<Encircled>& sets, SearchState& state)
      : state_(state), required_(scheme.formulation().required) {
    for (const Encircled& set : sets) circles_.emplace_back(scheme, set);
    double dearest_walk = 1;
    for (const Graph::Edge& edge : scheme.graph().edges) dearest_walk += 2 * edge.cost;
    const auto unit =
        static_cast<double>(std::max<Units>(1, *std::max_element(required_.begin(), required_.end())));
    std::vector<lp::Row> rows;
    std::vector<lp::Column> shortfalls;
    for (const Units units : required_) {
      shortfalls.push_back({dearest_walk, {{size_of(rows), 1}}});
      rows.push_back({.lower = static_cast<double>(units) / unit});
    }
    master_.add_rows(rows);
    master_.add_columns(shortfalls);
  }

  bool step() override {
    const double before = master_.work();
    if (master_.solve(state_.deadline()) != lp::Simplex::Status::optimal) return false;
    state_.charge(master_.work() - before);
    std::vector<double> prices;
    double worth = 0;
    for (std::size_t need = 0; need < required_.size(); ++need)
      worth +=
          prices.emplace_back(std::max(0.0, master_.duals()[need])) * static_cast<double>(required_[need]);
    std::vector<Circle::Best> found(circles_.size());
    state_.settings().workers.run(size_of(found), [&](int i) {
      if (!state_.deadline().passed()) found[i] = circles_[i].best_at(prices, state_.deadline());
    });
    if (state_.deadline().passed()) return false;

    double markup = 1;
    double excess = 0;
    std::vector<lp::Column> columns;
    for (std::size_t i = 0; i < found.size(); ++i) {
      auto& [profit, column, work] = found[i];
      state_.charge(work / 2);
      const double least = circles_[i].least_cost();
      least > 0 ? markup = std::max(markup, 1 + profit / least) : excess = std::max(excess, profit);
      double gain = -column.cost;
      for (const auto [need, units] : column.entries) gain += prices[need] * units;
      if (gain > least_profit) columns.push_back(std::move(column));
    }
    state_.raise_bound((worth - excess * state_.most_copies()) / markup, Evidence::relaxation);
    master_.add_columns(columns);
    return !columns.empty();
  }

 private:
  static constexpr double least_profit = 1e-4;

  SearchState& state_;
  std::vector<Units> required_;
  std::deque<Circle> circles_;
  lp::Simplex master_;
};

}  // namespace

std::unique_ptr<Search> WalkScheme::relaxation(SearchState& state) {
  if (encircling_ && switched_on("encircling bound")) {
    if (const auto sets = sets_to_encircle(*this); sets.size() <= tuning::most_circles)
      return std::make_unique<CircleBound>(*this, sets, state);
  }
  std::vector<Commodity> commodities;
  for (int element = 0; element < size_of(needs_); ++element) {
    for (const int id : needs_[element])
      commodities.push_back({{{need(id).a}, {need(id).b}, {element}}, need(id).units, {element}});
  }
  return flow_bound(graph(), std::move(commodities), Spare::any, state);
}

}  // namespace pcycle
