// Every way to price is held against valuing all cycles one by one.

#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "cycles/annealer.hpp"
#include "cycles/frontier/search.hpp"
#include "cycles/frontier/subdiagram.hpp"
#include "cycles/frontier/survey.hpp"
#include "cycles/listing.hpp"
#include "network/routing.hpp"
#include "schemes/pcycle/mip_pricer.hpp"
#include "schemes/pcycle/scheme.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

constexpr double tolerance = 1e-7;

struct Case {
  CycleScheme& scheme;
  const Graph& graph;
  const Duals& duals;
  const CycleObjective& objective;
  std::vector<SimpleCycle> cycles;

  [[nodiscard]] double profit(const SimpleCycle& cycle, double markup = 1) const {
    CycleObjective::Scratch scratch;
    return objective.worth(cycle, scratch) - markup * cost_of(graph, cycle);
  }
  [[nodiscard]] double best_profit(const std::vector<SimpleCycle>& among, double markup = 1) const {
    double best = -std::numeric_limits<double>::infinity();
    for (const SimpleCycle& cycle : among) best = std::max(best, profit(cycle, markup));
    return best;
  }
  [[nodiscard]] Diagram diagram() const {
    const VertexOrder order = find_vertex_order(graph, Diagram::widest, Workers(1), Deadline());
    return build_diagram(graph, order, 1e7, Workers(2), Deadline()).value_or(Diagram());
  }
  [[nodiscard]] bool has(const SimpleCycle& cycle) const {
    return std::any_of(cycles.begin(), cycles.end(), [&](const SimpleCycle& known) {
      return known.edges == cycle.edges && known.vertices == cycle.vertices;
    });
  }
};

/// Random blocks with a price on most needs. If `varied`, some seeds have risk groups, some a branching
/// dual on each total, and some rebates.
void for_each_case(int seeds, int most_nodes, bool varied, const std::function<void(const Case&)>& check) {
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const int nodes = 3 + random.below(most_nodes - 2);
    const Network network =
        random_network(random, nodes, nodes + 1 + random.below(std::min(nodes + 3, 11)), 0, 1);
    // Routes by the file's uneven costs turn at more nodes than routes by hops.
    const auto rule = seed % 4 == 0 ? Protection::node_single : Protection::node;
    Options options{.protect = rule, .cost = Cost::file};
    if (varied && seed % 2 == 1) options.constraints.srlg = random_groups(network, random, 4, seed % 6 == 1);
    for (const Block& block : blocks_for(problem_for(with_uniform_traffic(network, 1, 1, 1), options))) {
      CycleScheme scheme(block, rule_for(rule));
      Prices prices(block.needs.count());
      for (double& price : prices) price = random.below(4) == 0 ? 0 : random.unit();
      BranchingDuals bonus(varied && seed % 3 == 0 ? scheme.formulation().total_count() : 0);
      for (double& dual : bonus) dual = random.unit() - 0.5;
      prices = tidy_prices(scheme.formulation(), prices);
      Prices rebates(varied && seed % 5 == 0 ? prices.size() : 0);
      for (int need = 0; !rebates.empty() && need < scheme.formulation().provable_roundings; ++need)
        rebates[need] = prices[need] * random.unit();
      const Duals duals(scheme, prices, bonus, rebates);
      const CycleObjective objective = scheme.objective_at(duals);
      Case each{scheme, scheme.graph(), duals, objective, {}};
      for_each_cycle(scheme.graph(), Deadline(), [&](const SimpleCycle& cycle) {
        return !each.cycles.emplace_back(canonical(cycle)).edges.empty();
      });
      check(each);
    }
  }
}

TEST(Pricing, TheWalkMeetsEachCycleOnce) {
  const auto count = [](const Network& network) {
    std::multiset<std::vector<int>> cycles;
    for_each_cycle(
        blocks_for(problem_for(network, {.protect = Protection::link})).at(0).graph, Deadline(),
        [&](const SimpleCycle& cycle) { return cycles.count(*cycles.insert(canonical(cycle).key())) == 1; });
    return cycles.size();
  };
  EXPECT_EQ(count(sketch("AB AC AD AE BC BD BE CD CE DE", "AB:1")), 37);
  EXPECT_EQ(count(sketch("AB AB AB BC CA", "AB:1")), 6);
  EXPECT_EQ(count(grid(4, 4)), 213);
}

TEST(Pricing, TermsBestPatternsAndAllPatternsGiveTheSameWorth) {
  for_each_case(60, 9, true, [](const Case& each) {
    for (const SimpleCycle& cycle : each.cycles)
      ASSERT_NEAR(each.duals.profit(*each.scheme.column(cycle.key())), each.profit(cycle), tolerance);
    for (int order = 0; order < each.scheme.choice_count(); ++order) {
      double best = 0;
      const auto patterns = each.scheme.all_patterns(order, 10000).value_or(std::vector<Pattern>{});
      for (const Pattern& pattern : patterns) best = std::max(best, each.duals.worth(pattern));
      ASSERT_NEAR(best, each.duals.worth(order), tolerance);
    }
  });
}

TEST(Pricing, TheFrontierSearchFindsTheBestOfAllCyclesOrClaimsNothing) {
  const Workers workers(2);
  int inexact = 0;
  for_each_case(400, 14, true, [&](const Case& each) {
    const Diagram diagram = each.diagram();
    for (const FrontierOptions options :
         {FrontierOptions{}, {.markup = 1.7}, {.width = 1}, {.crowd = 0}, {.crowd = 20}}) {
      const FrontierResult result = search_frontier(diagram, each.objective, options, workers, Deadline());
      for (const SimpleCycle& cycle : result.cycles) ASSERT_TRUE(each.has(cycle));
      if (options.width == 1 && !result.excess) {
        ++inexact;
        continue;
      }
      const double best = each.best_profit(each.cycles, options.markup);
      ASSERT_NEAR(result.excess.value_or(1e9), best, tolerance);
      ASSERT_NEAR(std::max(each.best_profit(result.cycles, options.markup), 0.0), std::max(best, 0.0),
                  tolerance);
    }
  });
  EXPECT_GT(inexact, 50);
}

TEST(Pricing, ARelaxedSearchBoundsTheProfitAndTheRatioOfEveryCycle) {
  const Workers workers(2);
  int overestimates = 0;
  int extrapolations = 0;
  for_each_case(300, 14, true, [&](const Case& each) {
    double ratio = 1;
    for (const SimpleCycle& cycle : each.cycles)
      ratio = std::max(ratio, each.profit(cycle, 0) / cost_of(each.graph, cycle));
    if (!std::isfinite(ratio)) return;
    const Diagram diagram = each.diagram();
    for (const double credit : {0.0, 0.3, 5.0}) {
      const double markup = std::max(1.0, ratio - 0.02);
      const FrontierOptions options{.markup = markup, .crowd = 0, .most_credit = credit};
      const FrontierResult result = search_frontier(diagram, each.objective, options, workers, Deadline());
      const double best = each.best_profit(each.cycles, markup);
      ASSERT_GE(result.excess.value_or(-1e9), best - tolerance);
      ASSERT_GE(result.ratio, ratio - tolerance);
      for (const SimpleCycle& cycle : result.cycles) ASSERT_TRUE(each.has(cycle));
      overestimates += result.excess > best + tolerance ? 1 : 0;
      extrapolations += std::isfinite(result.ratio) && result.ratio > markup ? 1 : 0;
    }
  });
  EXPECT_GT(overestimates, 30);
  EXPECT_GT(extrapolations, 200);
}

TEST(Pricing, ASubdiagramHoldsJustTheCyclesOnItsEdges) {
  Random random(2);
  int smaller = 0;
  for_each_case(200, 14, false, [&](const Case& each) {
    std::vector<bool> allowed(each.graph.edges.size());
    for (int parent = 0; parent < 2; ++parent) {
      for (const int edge : each.cycles[random.below(size_of(each.cycles))].edges) allowed[edge] = true;
    }
    const auto is_open = [&](EdgeId edge) {
      const auto [a, b, cost, extent, length] = each.graph.edges[edge];
      return std::ranges::any_of(each.graph.arcs[a],
                                 [&, to = b](Graph::Arc arc) { return arc.to == to && allowed[arc.edge]; });
    };
    std::vector<SimpleCycle> held = each.cycles;
    std::erase_if(held, [&](const SimpleCycle& cycle) {
      return cycle.edges.size() > 2 && !std::ranges::all_of(cycle.edges, is_open);
    });
    const Diagram part = subdiagram(each.diagram(), each.graph, allowed);
    const FrontierResult result = search_frontier(part, each.objective, {}, Workers(1), Deadline());
    ASSERT_NEAR(result.excess.value_or(1e9), each.best_profit(held), tolerance);
    smaller += each.best_profit(held) < each.best_profit(each.cycles) ? 1 : 0;
  });
  EXPECT_GT(smaller, 50);
}

TEST(Pricing, ASurveyOfAPartOfTheDiagramFindsCyclesButClaimsNoBound) {
  const Network network = with_uniform_traffic(grid(9, 9), 1, 1, 1);
  const CycleScheme scheme(blocks_for(problem_for(network, {.protect = Protection::link})).at(0),
                           rule_for(Protection::link));
  const Duals duals(scheme, Prices(scheme.formulation().row_count(), 1));
  const CycleObjective objective = scheme.objective_at(duals);
  const Graph& graph = scheme.graph();
  const VertexOrder order = find_vertex_order(graph, Diagram::widest, Workers(1), Deadline());
  const Diagram diagram = build_diagram(graph, order, 1e7, Workers(1), Deadline()).value_or(Diagram());
  const std::vector<std::vector<int>> parents{meshes_of(graph).front().key()};
  for (int seed = 0; seed < 8; ++seed) {
    const FrontierResult result = survey_diagram(diagram, objective, parents, seed, Workers(1), Deadline());
    EXPECT_FALSE(result.cycles.empty());
    EXPECT_FALSE(result.excess);
    EXPECT_TRUE(std::isinf(result.ratio));
  }
}

TEST(Pricing, PackedStopsAreWorthWhatTheListIsFromWhereverItIsRead) {
  Random random(5);
  for (int ends = 2; ends < PackedStops::capacity; ++ends) {
    std::vector<Term::Pair> pairs;
    for (int end = 1; end < ends; ++end) pairs.push_back({random.below(end), end, random.unit()});
    const Term term({ends}, pairs, true);
    ASSERT_TRUE(term.can_be_packed());
    for (int draw = 0; draw < 200; ++draw) {
      std::vector<int> stops;
      PackedStops packed;
      for (int stop = 0; stop <= ends; ++stop) {
        if (draw % 2 == 1 && random.below(3) == 0) continue;
        const int place = random.below(size_of(stops) + 1);
        stops.insert(stops.begin() + place, stop);
        packed = packed.with(place, stop);
      }
      ASSERT_EQ(packed.size(), size_of(stops));
      ASSERT_NEAR(term.worth(packed), term.worth(stops), tolerance);
    }
  }
}

/// The vertices at random, which makes the frontier wide.
VertexOrder shuffled_order(const Graph& graph, Random& random) {
  VertexOrder order;
  std::vector<int> places(graph.vertex_count());
  for (int vertex = 0; vertex < graph.vertex_count(); ++vertex)
    order.vertices.insert(order.vertices.begin() + random.below(vertex + 1), vertex);
  for (int i = 0; i < graph.vertex_count(); ++i) places[order.vertices[i]] = i;
  const Neighbours neighbours = neighbours_in(graph);
  for (int i = 0; i < graph.vertex_count(); ++i) {
    const auto waits = [&](int vertex) {
      return std::ranges::any_of(neighbours[vertex], [&](int next) { return places[next] > i; });
    };
    const auto frontier = std::count_if(order.vertices.begin(), order.vertices.begin() + i + 1, waits);
    order.width = std::max(order.width, static_cast<int>(frontier));
  }
  return order;
}

TEST(Pricing, TheFrontierSearchIsExactWithEverySlotInUse) {
  const Workers workers(2);
  Random random(1);
  std::set<int> widths;
  for_each_case(60, 40, false, [&](const Case& each) {
    const VertexOrder order = shuffled_order(each.graph, random);
    if (order.width < Diagram::widest - 4) return;
    widths.insert(order.width);
    const auto diagram = build_diagram(each.graph, order, 1e7, workers, Deadline());
    ASSERT_EQ(diagram.has_value(), order.width <= Diagram::widest);
    if (!diagram) return;
    const FrontierResult result =
        search_frontier(*diagram, each.objective, {.crowd = 0}, workers, Deadline());
    ASSERT_NEAR(result.excess.value_or(1e9), each.best_profit(each.cycles), tolerance);
  });
  EXPECT_TRUE(widths.contains(Diagram::widest) && widths.contains(Diagram::widest + 1));
}

TEST(Pricing, TheVertexOrderHoldsEachVertexOnceAndIsTheSameOnAnyNumberOfThreads) {
  for_each_case(40, 14, false, [&](const Case& each) {
    VertexOrder order = find_vertex_order(each.graph, Diagram::widest, Workers(1), Deadline());
    ASSERT_EQ(order.vertices,
              find_vertex_order(each.graph, Diagram::widest, Workers(2), Deadline()).vertices);
    sort_unique(order.vertices);
    ASSERT_EQ(size_of(order.vertices), each.graph.vertex_count());
  });
}

TEST(Pricing, AnnealingReturnsACycleNoWorseThanItsStartAndMostlyTheBest) {
  int runs = 0;
  int best = 0;
  for_each_case(100, 12, true, [&](const Case& each) {
    const Guides meshes(each.graph, meshes_of(each.graph));
    const Guides mates(each.graph, std::span(each.cycles).last(1));
    const SimpleCycle found = Annealer(each.objective, meshes, mates, each.cycles.front(), 1).run(130, 1.5);
    ASSERT_TRUE(each.has(found));
    ASSERT_GE(each.profit(found), each.profit(each.cycles.front()) - tolerance);
    ++runs;
    best += each.profit(found) > each.best_profit(each.cycles) - tolerance ? 1 : 0;
  });
  EXPECT_GT(best, 0.8 * runs);
}

TEST(Pricing, ThePapersIntegerProgramFindsTheBestOfAllCycles) {
  for_each_case(40, 8, false, [](const Case& each) {
    const auto result = MipPricer(each.scheme).price(each.duals, true, Deadline());
    const double best = std::max(each.best_profit(each.cycles), 0.0);
    ASSERT_NEAR(result.excess.value_or(1e9), best, 1e-5);
    ASSERT_NEAR(std::max(each.best_profit(result.cycles), 0.0), best, 1e-5);
  });
}

TEST(Pricing, AListingLeavesOutNoCycleThatIsBetterThanItsRest) {
  for_each_case(40, 10, false, [](const Case& each) {
    const Listing listing = list_cycles(each.objective, 1, 5, Deadline()).value_or(Listing{});
    const auto better = std::count_if(each.cycles.begin(), each.cycles.end(), [&](const SimpleCycle& cycle) {
      return -each.profit(cycle) < listing.rest - tolerance;
    });
    ASSERT_LE(better, size_of(listing.cycles));
    ASSERT_LE(size_of(listing.cycles), 5);
  });
}

}  // namespace
}  // namespace pcycle::test
