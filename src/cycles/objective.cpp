#include "cycles/objective.hpp"

namespace pcycle {

CycleObjective::CycleObjective(const Graph& graph, std::vector<double> rewards, std::vector<double> forfeits,
                               double constant, std::vector<Term> terms)
    : graph_(graph),
      rewards_(std::move(rewards)),
      forfeits_(std::move(forfeits)),
      constant_(constant),
      terms_(std::move(terms)),
      terms_at_(graph.nodes.size() + graph.edges.size()) {
  for (int i = 0; i < size_of(terms_); ++i) {
    for (const int obstacle : terms_[i].obstacles()) {
      terms_at_[obstacle].push_back(i);
      has_failed_edges_ = has_failed_edges_ || obstacle >= graph.vertex_count();
    }
    for (const int end : terms_[i].ends()) terms_at_[end].push_back(i);
  }
}

double CycleObjective::worth(const SimpleCycle& cycle, Scratch& scratch) const {
  auto& keys = scratch.keys;
  keys.assign(key_count(), Term::absent);
  double sum = constant_;
  for (int i = 0; i < size_of(cycle.vertices); ++i) {
    keys[cycle.vertices[i]] = 2 * i;
    if (has_failed_edges_) keys[graph_.element_of(cycle.edges[i])] = 2 * i + 1;
    sum -= forfeit(cycle.edges[i]);
    for (const auto [to, edge] : graph_.arcs[cycle.vertices[i]])
      sum += keys[to] == Term::absent ? 0 : reward(edge);
  }
  for (const Term& term : terms_) sum += term.worth_at(keys, scratch.order);
  return sum;
}

}  // namespace pcycle
