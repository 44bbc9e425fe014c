#include "schemes/pcycle/scheme.hpp"

namespace pcycle {

Catalogue::Catalogue(const Block& block) : block_(block) {
  for (const Block::Kept& each : block.kept) kept_.push_back(candidate(each.cycle));
}

CandidatePtr Catalogue::candidate(SimpleCycle cycle) {
  auto made = std::make_shared<Candidate>();
  const std::vector<int> places = places_on(block_, cycle);
  for (int edge = 0; edge < block_.edge_count(); ++edge) {
    const int a = places[block_.edges[edge].a];
    const int b = places[block_.edges[edge].b];
    if (a == off_cycle || b == off_cycle) continue;
    const bool along = cycle.edges[a] == edge || cycle.edges[b] == edge;
    if (block_.may_have_traffic(edge) && (along || block_.straddling))
      made->covers.push_back({edge, along ? 1 : 2});
    if (along && block_.edges[edge].capacity_row >= 0)
      made->covers.push_back({block_.edges[edge].capacity_row, -1});
  }
  Order order;
  std::vector<int> key;
  for (int via = 0; via < block_.vertex_count(); ++via) {
    order_around(block_, places, via, order);
    if (order.needs.size() == 1) made->covers.push_back({order.needs.front(), order.on_cycle ? 1 : 2});
    if (order.needs.size() <= 1) continue;
    key = order.ends;
    key.push_back(2 * via + (order.on_cycle ? 1 : 0));
    const auto [known, fresh] = ids_.try_emplace(key, order_count());
    if (fresh) orders_.push_back(order);
    made->orders.push_back(known->second);
  }
  made->cost = cost_of(block_, cycle);
  made->cycle = std::move(cycle);
  return made;
}

const Duals::Best& Duals::best(int order) {
  if (order >= size_of(best_)) best_.resize(catalogue_.order_count());
  Best& best = best_[order];
  if (best.worth < 0) {
    constexpr double tie_break = 1e-12;
    best.pattern = best_pattern(catalogue_.block(), catalogue_.order(order),
                                [&](int need) { return prices_[need] + tie_break; });
    best.worth = worth(best.pattern);
    ++orders_valued_;
  }
  return best;
}

double Duals::worth(const Pattern& pattern) const {
  double sum = 0;
  for (const int need : pattern) sum += prices_[need];
  return sum;
}

double Duals::profit(const Candidate& candidate) {
  double sum = -candidate.cost;
  for (const auto [need, units] : candidate.covers) sum += prices_[need] * units;
  for (const int order : candidate.orders) sum += worth(order);
  if (!branching_duals_.empty())
    for_each_total(catalogue_.block(), candidate.cycle, [&](int total) { sum += branching_duals_[total]; });
  return sum;
}

}  // namespace pcycle
