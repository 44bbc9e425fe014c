#include "schemes/pcycle/scheme.hpp"

#include "base/invariant.hpp"
#include "colgen/completion.hpp"
#include "problem/routes.hpp"
#include "schemes/pcycle/cut_bound.hpp"
#include "schemes/pcycle/pricer.hpp"

namespace pcycle {
namespace {

/// The LP's bound is seldom what keeps a gap open.
constexpr double branching_share = 0.2;
/// An overrun channel costs as much as this many copies of every edge.
constexpr double copies_for_a_channel = 100;

}  // namespace

CycleScheme::CycleScheme(Block block, Rule rule) : block_(std::move(block)), rule_(rule) {
  ensure(block_.needs.vertices_fail == (rule.bypasses != Rule::Bypasses::none),
         "a rule has bypasses if vertices fail");
  formulate_rows();
  formulate_costs();
  formulation_.tactics = {.warm_up = std::any_of(block_.needs.all.begin(), block_.needs.all.end(),
                                                 [](const Need& need) { return need.units > 0; }),
                          .local_search = graph().limit.is_limit(),
                          .dives = {DiveKind::on_columns, DiveKind::on_columns_near_best, DiveKind::on_totals,
                                    DiveKind::backtracking, DiveKind::on_totals_near_best},
                          .branching_share = branching_share};
}

void CycleScheme::formulate_rows() {
  const auto& demands = block_.routes.demands;
  for (const Need& need : block_.needs.all) {
    formulation_.required.push_back(need.units);
    formulation_.may_have_traffic.push_back(need.units > 0 || (!demands.empty() && need.protectable));
    // Each copy of a solution with none to spare restores a unit that no other does.
    formulation_.most_copies += static_cast<double>(need.units);
  }
  for (const Units free : block_.capacities.free) formulation_.required.push_back(-free);
  for (const FreeDemand& demand : demands) {
    formulation_.demands.push_back({demand.units, demand.usual});
    formulation_.most_copies += 2.0 * demand.most_hops * static_cast<double>(demand.units);
  }
  formulation_.need_count = formulation_.column_size = block_.needs.count();
  formulation_.tier_ends = {1, 1 + graph().vertex_count(), 1 + graph().vertex_count() + graph().edge_count()};
}

void CycleScheme::formulate_costs() {
  double all_edges = 0;
  double cheapest = std::numeric_limits<double>::infinity();
  for (const Graph::Edge& edge : graph().edges) {
    all_edges += edge.cost;
    cheapest = std::min(cheapest, edge.cost);
  }
  formulation_.overflow_price = copies_for_a_channel * (all_edges > 0 ? all_edges : 1);
  formulation_.least_column_cost = 2 * cheapest;
  formulation_.cost_scale = block_.cost_scale;
  formulation_.cost_step = block_.cost_step;
  formulation_.working_cost = block_.routes.usual_cost;
  for (const auto& [cycle, copies] : block_.kept) {
    formulation_.kept.push_back({column_of(cycle), copies});
    formulation_.sunk_cost += cost_of(graph(), cycle) * static_cast<double>(copies);
  }
  formulation_.sunk_cost += block_.routes.least_cost;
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
  ensure(is_allowed(graph(), cycle), "a column's cycle is within the limits");
  auto made = std::make_shared<Column>(Column{cycle.key(), cost_of(graph(), cycle)});
  const std::vector<int> places = places_on(graph(), cycle);
  for (EdgeId edge(0); edge < graph().edge_count(); ++edge) {
    const int a = places[graph().edges[edge].a];
    const int b = places[graph().edges[edge].b];
    if (a == off_cycle || b == off_cycle) continue;
    const bool along = cycle.edges[a] == edge || cycle.edges[b] == edge;
    if (formulation_.may_have_traffic[edge] && (along || rule_.straddling))
      made->covers.push_back({edge, along ? 1 : 2});
    if (const int row = block_.capacities.row_of[edge]; along && row >= 0) made->covers.push_back({row, -1});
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
  made->totals.reserve(1 + 2 * cycle.edges.size());
  made->totals.push_back(grand_total);
  for (const VertexId vertex : cycle.vertices) made->totals.push_back(vertex_total(vertex));
  for (const EdgeId edge : cycle.edges) made->totals.push_back(edge_total(edge));
  return made;
}

CycleObjective CycleScheme::objective_at(const Duals& duals) const {
  const Prices& prices = duals.prices();
  const BranchingDuals& branching = duals.branching();
  std::vector<double> rewards;
  std::vector<double> forfeits;
  for (EdgeId edge(0); edge < graph().edge_count(); ++edge) {
    const int row = block_.capacities.row_of[edge];
    rewards.push_back(rule_.straddling ? 2 * prices[edge] : 0);
    forfeits.push_back(rewards.back() - prices[edge] + (row < 0 ? 0 : prices[row]));
    if (!duals.is_branch()) continue;
    // A cycle has two edges at each of its vertices, so each edge takes half of either end's dual.
    const double ends =
        branching[vertex_total(graph().edges[edge].a)] + branching[vertex_total(graph().edges[edge].b)];
    forfeits.back() -= branching[edge_total(edge)] + ends / 2;
  }
  return {graph(), std::move(rewards), std::move(forfeits), duals.is_branch() ? branching[grand_total] : 0,
          terms_at(prices)};
}

/// Only a failure that has a price gets one.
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
    double dearest = 0;
    if (block_.needs[need].protectable) {
      const ColumnPtr column = pool.add(short_cycle_for(block_, need).key());
      dearest = column->cost;
      for (const auto [row, units] : column->covers) dearest += units < 0 ? formulation_.overflow_price : 0;
    }
    penalties.push_back(2 * dearest + 1);
  }
  penalties.resize(formulation_.row_count(), formulation_.overflow_price);
  return penalties;
}

Solution CycleScheme::complete(const Fractional& fractional, const Deadline& /*deadline*/) {
  return complete_cover(*this, fractional,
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
