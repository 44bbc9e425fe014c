#include "schemes/pcycle/scheme.hpp"

#include "base/invariant.hpp"
#include "colgen/completion.hpp"
#include "problem/cycle_rows.hpp"
#include "problem/routes.hpp"
#include "schemes/bounds/cut_bound.hpp"
#include "schemes/pcycle/pricer.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {

CycleScheme::CycleScheme(Block block, Rule rule) : block_(std::move(block)), rule_(rule) {
  ensure(block_.needs.vertices_fail == rule.fails_nodes(), "a rule has bypasses if vertices fail");
  formulate_rows();
  formulate_block(
      block_, [&](const SimpleCycle& cycle) { return column_of(cycle); }, formulation_);
  if (block_.routes.demands.empty()) formulation_.units_a_copy = arcs_of_a_cycle;  // else the needs move
  if (formulation_.kept.empty()) formulation_.provable_roundings = graph().edge_count();
  formulation_.tactics = {.warm_up = std::any_of(block_.needs.all.begin(), block_.needs.all.end(),
                                                 [](const NeedRow& need) { return need.units > 0; }),
                          .local_search = graph().limit.is_limit(),
                          .dives = {DiveKind::on_columns, DiveKind::on_totals, DiveKind::backtracking,
                                    DiveKind::on_totals_near_best},
                          .branching_share = tuning::branching_share,
                          .most_swaps_rounded_last = tuning::swaps_of_a_hub};
}

void CycleScheme::formulate_rows() {
  const auto& demands = block_.routes.demands;
  for (const NeedRow& need : block_.needs.all) {
    formulation_.required.push_back(need.units);
    formulation_.may_have_traffic.push_back(need.units > 0 || (!demands.empty() && need.protectable));
    // Each copy of a solution with none to spare restores a unit that no other does.
    formulation_.most_copies += static_cast<double>(need.units);
  }
  // A hop is cut by its link, by a node, and by each group that it is in.
  std::vector<double> cuts(graph().edges.size(), 2);
  for (const EdgesDown& group : block_.needs.multiple) {
    for (const EdgeId edge : group.edges) ++cuts[edge];
  }
  const double cuts_a_hop = std::ranges::max(cuts);
  for (const FreeDemand& demand : demands) {
    formulation_.demands.push_back({demand.units, demand.usual});
    formulation_.most_copies += cuts_a_hop * demand.most_hops * static_cast<double>(demand.units);
  }
}

int CycleScheme::choice_of(const Order& order) {
  std::vector<int> key = order.ends;
  key.push_back(2 * order.failure + (order.is_cut ? 1 : 0));
  const auto [known, fresh] = choice_ids_.try_emplace(std::move(key), choice_count());
  if (fresh) {
    orders_.push_back(order);
    choices_.push_back({order.failure, order.needs});
  }
  return known->second;
}

ColumnPtr CycleScheme::column(const Key& key) { return column_of(cycle_of_edges(graph(), key)); }

ColumnPtr CycleScheme::column_of(const SimpleCycle& cycle) {
  auto made = std::make_shared<Column>(bare_column(block_, cycle));
  const std::vector<int> places = places_on(graph(), cycle);
  for (EdgeId edge(0); edge < graph().edge_count(); ++edge) {
    const int a = places[graph().edges[edge].a];
    const int b = places[graph().edges[edge].b];
    if (a == off_cycle || b == off_cycle) continue;
    const bool along = cycle.edges[a] == edge || cycle.edges[b] == edge;
    if (formulation_.may_have_traffic[edge] && (along || rule_.straddling))
      made->covers.push_back({edge, along ? 1 : 2});
  }
  Order order;
  for (VertexId via(0); via < graph().vertex_count(); ++via) {
    order_around(block_, rule_, places, via, order);
    if (order.needs.size() == 1) made->covers.push_back({order.needs.front(), order.is_cut ? 1 : 2});
    if (order.needs.size() > 1) made->choices.push_back(choice_of(order));
  }
  for (int multiple = 0; multiple < size_of(block_.needs.multiple); ++multiple) {
    for (const Order& part : orders_under(block_, cycle, places, multiple)) {
      if (only_pattern(block_, part)) {
        for (const int need : part.needs) made->covers.push_back({need, part.is_cut ? 1 : 2});
      } else {
        made->choices.push_back(choice_of(part));
      }
    }
  }
  return made;
}

CycleObjective CycleScheme::objective_at(const Duals& duals) const {
  const Prices& prices = duals.prices();
  std::vector<double> rewards;
  std::vector<double> forfeits = edge_tolls(block_, duals);
  for (EdgeId edge(0); edge < graph().edge_count(); ++edge) {
    rewards.push_back(rule_.straddling ? 2 * prices[edge] - duals.rebate(edge) : 0);
    forfeits[edge] += rewards.back() - prices[edge];
  }
  return {graph(), std::move(rewards), std::move(forfeits), copy_bonus(duals), terms_at(prices)};
}

/// A term for each failure that has a need with a price.
std::vector<Term> CycleScheme::terms_at(const Prices& prices) const {
  std::vector<Term> terms;
  std::vector<Term::Pair> pairs;
  const auto has_prices = [&](const std::vector<int>& needs) {
    pairs.clear();
    for (const int need : needs) {
      if (prices[need] > 0) pairs.push_back({block_.needs[need].a, block_.needs[need].b, prices[need]});
    }
    return !pairs.empty();
  };
  for (VertexId via(0); via < graph().vertex_count(); ++via) {
    if (has_prices(block_.needs.through[via]))
      terms.emplace_back(std::vector<int>{via}, pairs, rule_.mixes_segments());
  }
  for (const EdgesDown& failure : block_.needs.multiple) {
    if (!has_prices(failure.needs)) continue;
    std::vector<int> obstacles;
    for (const EdgeId edge : failure.edges) obstacles.push_back(graph().element_of(edge));
    terms.emplace_back(std::move(obstacles), pairs, true);
  }
  return terms;
}

std::unique_ptr<Pricer> CycleScheme::pricer(SearchState& state, Pool& pool) {
  return std::make_unique<CyclePricer>(*this, state, pool);
}

std::vector<double> CycleScheme::shortfall_penalties(Pool& pool) {
  std::vector<double> penalties;
  for (int need = 0; need < block_.needs.count(); ++need) {
    penalties.push_back(1);
    if (!block_.needs[need].protectable) continue;
    const SimpleCycle cycle = short_cycle_for(block_, need);
    pool.add(cycle.key());
    penalties.back() = penalty_beyond(block_, cycle, formulation_);
  }
  penalties.resize(formulation_.row_count(), formulation_.overflow_price);
  return penalties;
}

Solution CycleScheme::complete(const Fractional& fractional, const Deadline& deadline) {
  return complete_cover(*this, fractional, deadline,
                        [&](int need) { return column_of(short_cycle_for(block_, need)); });
}

std::unique_ptr<Search> CycleScheme::relaxation(SearchState& state) {
  const bool has_fixed_needs = block_.routes.demands.empty() && formulation_.most_copies > 0;
  return has_fixed_needs ? std::make_unique<CutBound>(block_, state) : nullptr;
}

Pattern CycleScheme::best_pattern(int choice, const std::function<double(int)>& worth) const {
  return pcycle::best_pattern(block_, orders_[choice], worth);
}

std::optional<std::vector<Pattern>> CycleScheme::all_patterns(int choice, int most) const {
  return pcycle::all_patterns(block_, orders_[choice], most);
}

std::vector<BestRoute> CycleScheme::best_routes(std::span<const double> prices) const {
  return pcycle::best_routes(block_, prices);
}

std::optional<std::vector<RoutePtr>> CycleScheme::routes_within(std::span<const double> prices, double margin,
                                                                int most) const {
  return pcycle::routes_within(block_, prices, margin, most);
}

}  // namespace pcycle
