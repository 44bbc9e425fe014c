#include "cycles/objective.hpp"

#include <array>
#include <cmath>

#include "problem/routes.hpp"

namespace pcycle {

Prices tidy_prices(const Block& block, Prices prices) {
  constexpr double grid = 0x1p-36;
  constexpr double noise = 1e-10;
  prices.resize(block.row_count());
  for (int row = 0; row < block.row_count(); ++row) {
    const bool is_need = row < block.need_count();
    prices[row] = prices[row] > noise && (!is_need || block.may_have_traffic(row))
                      ? std::round(prices[row] / grid) * grid
                      : 0;
    if (!is_need) prices[row] = std::min(prices[row], block.overflow_price);
  }
  return prices;
}

Term::Term(const Block& block, const Prices& prices, int via)
    : via_(via), many_segments_a_copy_(block.rule == Protection::node) {
  for (const int need : block.through[via]) {
    if (prices[need] > 0) ends_.insert(ends_.end(), {block.segment(need).a, block.segment(need).b});
  }
  sort_unique(ends_);
  prices_.resize(ends_.size() * ends_.size());
  std::vector<double> dearest(ends_.size());
  const auto place = [&](int end) {
    return std::lower_bound(ends_.begin(), ends_.end(), end) - ends_.begin();
  };
  for (const int need : block.through[via]) {
    if (prices[need] <= 0) continue;
    const auto a = place(block.segment(need).a);
    const auto b = place(block.segment(need).b);
    prices_[a * ends_.size() + b] = prices_[b * ends_.size() + a] = prices[need];
    for (const auto end : {a, b}) dearest[end] = std::max(dearest[end], prices[need]);
  }
  // At most one bypass starts at each end.
  for (const double most : dearest)
    ceiling_ = many_segments_a_copy_ ? ceiling_ + most : std::max(ceiling_, 2 * most);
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
  if (!many_segments_a_copy_) {
    for (int a = 1; a < size; ++a) {
      for (int b = 0; b < a; ++b) best = std::max(best, price(order[a], order[b]));
    }
    return best * (on_cycle ? 1 : 2);
  }
  if (on_cycle) return best_chain(order, 0, size);
  // A pattern has two ends or more, so some end other than the last is passed by no bypass.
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

CycleObjective::CycleObjective(const Block& block, Prices prices, const BranchingDuals& branching_duals)
    : block_(block),
      prices_(std::move(prices)),
      forfeits_(block.edges.size()),
      is_branch_(!branching_duals.empty()),
      reward_factor_(block.straddling ? 2 : 0),
      terms_at_(block.nodes.size()) {
  for (int edge = 0; edge < block.edge_count(); ++edge) {
    const int row = block.edges[edge].capacity_row;
    forfeits_[edge] = reward(edge) - prices_[edge] + (row < 0 ? 0 : prices_[row]);
  }
  if (!branching_duals.empty()) constant_ = branching_duals[Block::grand_total];
  for (int edge = 0; !branching_duals.empty() && edge < block.edge_count(); ++edge) {
    // A cycle has two edges at each of its vertices, so each edge takes half of either end's branching dual.
    const double ends = branching_duals[Block::vertex_total(block.edges[edge].a)] +
                        branching_duals[Block::vertex_total(block.edges[edge].b)];
    forfeits_[edge] -= branching_duals[block.edge_total(edge)] + ends / 2;
  }
  for (int via = 0; via < block.vertex_count(); ++via) {
    Term term(block, prices_, via);
    if (term.ends().empty()) continue;
    terms_at_[via].push_back(size_of(terms_));
    for (const int end : term.ends()) terms_at_[end].push_back(size_of(terms_));
    terms_.push_back(std::move(term));
  }
}

double CycleObjective::total() const {
  if (total_) return *total_;
  double sum = block_.working_cost;
  for (int row = 0; row < block_.row_count(); ++row)
    sum += prices_[row] * static_cast<double>(block_.required(row));
  const std::vector<BestRoute> routes = best_routes(block_, prices_);
  for (std::size_t i = 0; i < routes.size(); ++i) {
    const FreeDemand& flow = block_.flows[i];
    sum -= (price_of(flow.usual, prices_) - routes[i].least_price) * static_cast<double>(flow.units);
  }
  Scratch scratch;
  for (const auto& [cycle, copies] : block_.kept)
    sum -= (worth(cycle, scratch) - cost_of(block_, cycle)) * static_cast<double>(copies);
  return total_.emplace(sum);
}

double CycleObjective::worth(const SimpleCycle& cycle, Scratch& scratch) const {
  auto& keys = scratch.keys;
  keys.assign(block_.nodes.size(), Term::absent);
  double sum = constant_;
  for (int i = 0; i < size_of(cycle.vertices); ++i) {
    keys[cycle.vertices[i]] = i;
    sum -= forfeit(cycle.edges[i]);
    for (const auto [to, edge] : block_.arcs[cycle.vertices[i]])
      sum += keys[to] == Term::absent ? 0 : reward(edge);
  }
  for (const Term& term : terms_) sum += term.worth_at(keys, scratch.order);
  return sum;
}

}  // namespace pcycle
