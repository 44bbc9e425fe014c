#include "cycles/objective.hpp"

#include <array>

namespace pcycle {

Term::Term(int via, std::span<const Pair> pairs, bool many_pairs) : via_(via), many_pairs_(many_pairs) {
  for (const Pair& pair : pairs) ends_.insert(ends_.end(), {pair.a, pair.b});
  sort_unique(ends_);
  prices_.resize(ends_.size() * ends_.size());
  std::vector<double> dearest(ends_.size());
  const auto place = [&](int end) {
    return std::lower_bound(ends_.begin(), ends_.end(), end) - ends_.begin();
  };
  for (const Pair& pair : pairs) {
    const auto a = place(pair.a);
    const auto b = place(pair.b);
    prices_[a * ends_.size() + b] = prices_[b * ends_.size() + a] = pair.price;
    for (const auto end : {a, b}) dearest[end] = std::max(dearest[end], pair.price);
  }
  // At most one arc starts at each end.
  for (const double most : dearest) ceiling_ = many_pairs_ ? ceiling_ + most : std::max(ceiling_, 2 * most);
}

double Term::best_chain(std::span<const int> order, int first, int stops) const {
  constexpr int usual_stops = 32;
  std::array<double, usual_stops> few;  // NOLINT(*-member-init): hot, and written before it is read
  std::vector<double> many(stops > usual_stops ? stops : 0);
  double* const best = many.empty() ? few.data() : many.data();
  const int size = size_of(order);
  const auto end_at = [&](int stop) {
    return order[first + stop < size ? first + stop : first + stop - size];
  };
  best[0] = 0;
  for (int to = 1; to < stops; ++to) {
    double most = best[to - 1];
    for (int from = 0; from < to; ++from) most = std::max(most, best[from] + price(end_at(to), end_at(from)));
    best[to] = most;
  }
  return best[stops - 1];
}

double Term::worth(std::span<const int> order, bool on_cycle) const {
  const int size = size_of(order);
  if (size < 2) return 0;
  if (size == 2) return price(order[0], order[1]) * (on_cycle ? 1 : 2);
  double best = 0;
  if (!many_pairs_) {
    for (int a = 1; a < size; ++a) {
      for (int b = 0; b < a; ++b) best = std::max(best, price(order[a], order[b]));
    }
    return best * (on_cycle ? 1 : 2);
  }
  if (on_cycle) return best_chain(order, 0, size);
  // Any arc has two ends, so some end other than the last is passed by no arc.
  for (int cut = 0; cut + 1 < size; ++cut) best = std::max(best, best_chain(order, cut, size + 1));
  return best;
}

double Term::worth_at(std::span<const unsigned> keys, std::vector<int>& scratch) const {
  if (scratch.size() < ends_.size()) scratch.resize(ends_.size());
  const unsigned origin = keys[via_];
  std::size_t size = 0;
  for (int end = 0; end < size_of(ends_); ++end) {
    const unsigned key = keys[ends_[end]];
    if (key == absent) continue;
    std::size_t at = size++;
    for (; at > 0 && keys[ends_[scratch[at - 1]]] - origin > key - origin; --at)
      scratch[at] = scratch[at - 1];
    scratch[at] = end;
  }
  return worth({scratch.data(), size}, origin != absent);
}

CycleObjective::CycleObjective(const Graph& graph, std::vector<double> rewards, std::vector<double> forfeits,
                               double constant, std::vector<Term> terms)
    : graph_(graph),
      rewards_(std::move(rewards)),
      forfeits_(std::move(forfeits)),
      constant_(constant),
      terms_(std::move(terms)),
      terms_at_(graph.nodes.size()) {
  for (int i = 0; i < size_of(terms_); ++i) {
    terms_at_[terms_[i].via()].push_back(i);
    for (const int end : terms_[i].ends()) terms_at_[end].push_back(i);
  }
}

double CycleObjective::worth(const SimpleCycle& cycle, Scratch& scratch) const {
  auto& keys = scratch.keys;
  keys.assign(graph_.nodes.size(), Term::absent);
  double sum = constant_;
  for (int i = 0; i < size_of(cycle.vertices); ++i) {
    keys[cycle.vertices[i]] = i;
    sum -= forfeit(cycle.edges[i]);
    for (const auto [to, edge] : graph_.arcs[cycle.vertices[i]])
      sum += keys[to] == Term::absent ? 0 : reward(edge);
  }
  for (const Term& term : terms_) sum += term.worth_at(keys, scratch.order);
  return sum;
}

}  // namespace pcycle
