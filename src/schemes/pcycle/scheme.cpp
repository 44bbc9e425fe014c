#include "schemes/pcycle/scheme.hpp"

namespace pcycle {

Catalogue::Catalogue(const Block& block) : block_(block) {
  for (const Block::Kept& each : block.kept) kept_.push_back(candidate(each.ring));
}

CandidatePtr Catalogue::candidate(Ring ring) {
  auto made = std::make_shared<Candidate>();
  const std::vector<int> places = places_on(block_, ring);
  for (int edge = 0; edge < block_.edge_count(); ++edge) {
    const int a = places[block_.edges[edge].a];
    const int b = places[block_.edges[edge].b];
    if (a == off_ring || b == off_ring) continue;
    const bool along = ring.edges[a] == edge || ring.edges[b] == edge;
    if (block_.may_have_traffic(edge) && (along || block_.straddling))
      made->covers.push_back({edge, along ? 1 : 2});
    if (along && block_.edges[edge].capacity_row >= 0)
      made->covers.push_back({block_.edges[edge].capacity_row, -1});
  }
  Order order;
  std::vector<int> key;
  for (int via = 0; via < block_.vertex_count(); ++via) {
    order_around(block_, places, via, order);
    if (order.needs.size() == 1) made->covers.push_back({order.needs.front(), order.on_ring ? 1 : 2});
    if (order.needs.size() <= 1) continue;
    key = order.ends;
    key.push_back(2 * via + (order.on_ring ? 1 : 0));
    const auto [known, fresh] = ids_.try_emplace(key, order_count());
    if (fresh) orders_.push_back(order);
    made->orders.push_back(known->second);
  }
  made->cost = cost_of(block_, ring);
  made->ring = std::move(ring);
  return made;
}

const Appraisal::Best& Appraisal::best(int order) {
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

double Appraisal::worth(const Pattern& pattern) const {
  double sum = 0;
  for (const int need : pattern) sum += prices_[need];
  return sum;
}

double Appraisal::profit(const Candidate& candidate) {
  double sum = -candidate.cost;
  for (const auto [need, units] : candidate.covers) sum += prices_[need] * units;
  for (const int order : candidate.orders) sum += worth(order);
  if (!premiums_.empty())
    for_each_total(catalogue_.block(), candidate.ring, [&](int total) { sum += premiums_[total]; });
  return sum;
}

}  // namespace pcycle
