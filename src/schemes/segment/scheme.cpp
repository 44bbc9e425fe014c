#include "schemes/segment/scheme.hpp"

#include <map>
#include <utility>

#include "network/demands.hpp"
#include "network/equipment.hpp"
#include "network/loads.hpp"
#include "problem/legs.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {
namespace {

constexpr int any_reach = std::numeric_limits<int>::max();
/// Each takes some hundred bytes, for the bound.
constexpr double most_route_hops = 400'000;
constexpr double stop_work = 3 * work::sparse_entry;

BrokenRoutes within_reach(const Problem& problem, const Block& block, const Bands& bands) {
  BrokenRoutes routes = broken_routes_of(problem, block, 1, bands);
  for (const int reach : {2, 3, 4, any_reach}) {
    if (routes.whole) break;
    BrokenRoutes wider = broken_routes_of(problem, block, reach, bands);
    if (size_of(wider.all) > tuning::most_broken_routes) break;
    routes = std::move(wider);
  }
  return routes;
}

/// A bit for each cut that an arc from one stop to a later one crosses.
std::uint64_t crossed_by(const std::vector<StopCut>& cuts, int from, int to) {
  std::uint64_t which = 0;
  for (std::size_t i = 0; i < cuts.size(); ++i)
    which |= std::uint64_t{cuts[i].is_near[from] && !cuts[i].is_near[to]} << i;
  return which;
}

/// For a route with one break: a cycle that has an arc within its limit.
SimpleCycle quick_cycle_for(const Network& network, const Graph& graph, const BrokenRoute& route,
                            std::size_t demand, LegFinder& legs) {
  const int place = route.breaks.front();
  const Span cut = span_between(network.demands()[demand],
                                {graph.nodes[route.stops[place]], graph.nodes[route.stops[place + 1]]});
  const Span sure = route.stops.size() == 2 ? cut : legs.legs_of(demand, route.failure, {cut}).front().sure;
  return cycle_of_links(graph, legs.cycle_for(demand, route.failure, sure));
}

}  // namespace

bool SegmentScheme::suits(const Problem& problem) {
  // A hop is cut by its link and by a node. With dual failures, it is also cut once for every other link.
  const double failures = problem.constraints.dual ? 1 + size_of(problem.network.links()) / 2.0 : 1;
  // Each latency limit makes needs of its own, which no smaller reach can merge.
  double limited_hops = 0;
  for (const Demand& demand : problem.network.demands())
    limited_hops +=
        must_be_quick(demand) || is_flexible(problem.constraints) ? size_of(demand.route_links) : 0;
  return failures * route_hops(problem.network) <= most_route_hops &&
         failures * limited_hops <= tuning::most_broken_routes;
}

SegmentScheme::SegmentScheme(const Problem& problem, Block given, Bands widths)
    : ArcScheme(std::move(given), std::move(widths)), problem_(problem) {
  BrokenRoutes routes = within_reach(problem, block(), bands());
  whole_ = routes.whole;
  std::vector<Units> needs;
  double stops = 0;
  LegFinder legs(problem);
  for (BrokenRoute& route : routes.all) {
    if (served_.empty() || served_.back().route.failure != route.failure)
      scenarios_.push_back({elements_down(problem.failures[route.failure], graph()), {}});
    scenarios_.back().served.push_back(size_of(served_));
    stops += size_of(route.stops);
    Served served{
        {}, cuts_of(route), {route.failure, std::move(route.demands), route.fitting_bands}, size_of(needs)};
    for (int cut = 0; cut < size_of(served.cuts); ++cut) {
      const int first =
          route.places_back == 0 ? served.first_need : served_[served_.size() - route.places_back].first_need;
      yields_.push_back({first + cut, route.yield});
    }
    if (route.slack != any_length && route.places_back == 0)
      served.quick_cycle =
          quick_cycle_for(problem.network, graph(), route, served.recipients.demands.front().first, legs);
    needs.insert(needs.end(), served.cuts.size(), route.units);
    served_by_.resize(needs.size(), size_of(served_));
    served.route = std::move(route);
    served_.push_back(std::move(served));
  }
  std::vector<int> scenario_ends;
  for (const Scenario& scenario : scenarios_) {
    const Served& last = served_[scenario.served.back()];
    scenario_ends.push_back(last.first_need + size_of(last.cuts));
    stop_pairs_.push_back(stop_pairs_of(scenario));
  }
  formulate(needs, std::move(scenario_ends));
  formulation_.pattern_work += 3 * stop_work * stops / std::max(1, size_of(scenarios_));
}

StopPairs SegmentScheme::stop_pairs_of(const Scenario& scenario) const {
  std::vector<StopPairs::Offer> offers;
  for (const int id : scenario.served) {
    const Served& served = served_[id];
    for (int to = 0; to < size_of(served.route.stops); ++to) {
      for (int from = 0; from < to; ++from) {
        if (const std::uint64_t which = crossed_by(served.cuts, from, to); which != 0)
          offers.push_back({served.route.stops[from],
                            served.route.stops[to],
                            {served.first_need, which},
                            served.route.longest_arc(from, to)});
      }
    }
  }
  return {graph(), scenario.down, offers};
}

std::unique_ptr<ArcPlanner> SegmentScheme::planner(std::span<const float> worths) const {
  return std::make_unique<SegmentPlanner>(stop_pairs_, worths);
}

/// With one break and no limit on length, only an arc with no other stop inside it is worth giving.
template <class Visit>
void SegmentScheme::for_each_candidate(const IndexedCycle& cycle, const Scenario& scenario,
                                       const Served& served, const Visit& visit) const {
  const auto& stops = served.route.stops;
  if (served.cuts.size() > 1 || served.route.is_limited()) {
    for (int to = 0; to < size_of(stops); ++to) {
      for (int from = 0; from < to && cycle.has(stops[to]); ++from) {
        const std::uint64_t which = crossed_by(served.cuts, from, to);
        if (which == 0 || !cycle.has(stops[from])) continue;
        const int a = cycle.mark(stops[from]);
        const int b = cycle.mark(stops[to]);
        for (const Stretch arc : {cycle.between_marks(a, b), cycle.between_marks(b, a)}) {
          if (served.route.is_limited() && cycle.length_of(arc) > served.route.longest_arc(from, to))
            continue;
          if (cycle.avoids(arc, scenario.down)) visit(CandidateArc{{served.first_need, which}, arc});
        }
      }
    }
    return;
  }
  // Four times a mark, plus 1 before the break, 2 after it, and 0 for what is down.
  thread_local std::vector<int> met;
  met.clear();
  for (int i = 0; i < size_of(stops); ++i) {
    if (cycle.has(stops[i]))
      met.push_back(4 * cycle.mark(stops[i]) + (i <= served.route.breaks.front() ? 1 : 2));
  }
  if (met.empty() || met.front() % 4 == met.back() % 4) return;
  for (const int element : scenario.down) {
    if (cycle.has(element)) met.push_back(4 * cycle.mark(element));
  }
  std::sort(met.begin(), met.end());
  int last = met.back();
  for (const int next : met) {
    if (last % 4 + next % 4 == 3)
      visit(CandidateArc{{served.first_need}, cycle.between_marks(last / 4, next / 4)});
    last = next;
  }
}

template <class Worth>
void SegmentScheme::add_arcs(const IndexedCycle& cycle, const Scenario& scenario, int served,
                             const Worth& worth, std::vector<WeightedArc>& arcs) const {
  for_each_candidate(cycle, scenario, served_[served], [&](const CandidateArc& candidate) {
    double sum = 0;
    candidate.for_each([&](int need) { sum += std::max(worth(need), 0.0); });
    if (sum > 0) arcs.push_back({candidate, sum});
  });
}

std::vector<CandidateArc> SegmentScheme::candidates(const IndexedCycle& cycle, int scenario) const {
  std::vector<CandidateArc> all;
  for (const int served : scenarios_[scenario].served)
    for_each_candidate(cycle, scenarios_[scenario], served_[served],
                       [&](const CandidateArc& candidate) { all.push_back(candidate); });
  return all;
}

Pattern SegmentScheme::best_pattern(int id, const std::function<double(int)>& worth) const {
  thread_local std::vector<WeightedArc> arcs;
  arcs.clear();
  int last = -1;
  for (const int need : choice(id).needs) {
    if (served_by_[need] != last && worth(need) > 0)
      add_arcs(cycle_of(id), scenarios_[choice(id).failure], last = served_by_[need], worth, arcs);
  }
  pack(cycle_of(id), arcs);
  Pattern pattern;
  for (const WeightedArc& weighted : arcs) {
    weighted.candidate.for_each([&](int need) {
      if (worth(need) >= 0) pattern.push_back(need);
    });
  }
  std::sort(pattern.begin(), pattern.end());
  return pattern;
}

int SegmentScheme::most_cycles_priced() const {
  return is_local_ ? tuning::most_cycles_streamed : tuning::most_cycles_listed;
}

/// Next to the failure, many needs have the same two stops. An arc between those earns the highest price of
/// the needs that it is short enough for.
CycleEvaluator SegmentScheme::local_evaluator(const Prices& prices) const {
  struct Crossing {
    VertexId a;
    VertexId b;
    /// The longest arc and its price: ever shorter, and ever dearer.
    std::vector<std::pair<Length, double>> steps;
  };
  std::vector<std::pair<std::vector<int>, std::vector<Crossing>>> priced;
  double work = work::subproblem;
  for (const Scenario& scenario : scenarios_) {
    std::map<std::pair<VertexId, VertexId>, std::multimap<Length, double, std::greater<>>> offers;
    for (const int id : scenario.served) {
      const BrokenRoute& route = served_[id].route;
      if (const double price = prices[served_[id].first_need]; price > 0)
        offers[{route.stops.front(), route.stops.back()}].emplace(route.longest_arc(0, 1), price);
    }
    if (!offers.empty()) priced.push_back({scenario.down, {}});
    for (const auto& [ends, by_length] : offers) {
      auto& steps = priced.back().second.emplace_back(Crossing{ends.first, ends.second, {}}).steps;
      for (const auto& [longest, price] : by_length) {
        if (steps.empty() || price > steps.back().second) steps.emplace_back(longest, price);
      }
      work += work::visit / 2;
    }
  }
  return [work, priced = std::move(priced)](const IndexedCycle& cycle, std::optional<double> /*enough*/) {
    thread_local std::vector<WeightedArc> arcs;
    double worth = 0;
    for (const auto& [down, crossings] : priced) {
      arcs.clear();
      int crossed = 0;
      for (const auto& [a, b, steps] : crossings) {
        if (!cycle.has(a) || !cycle.has(b)) continue;
        ++crossed;
        for (const Stretch arc : {cycle.between_marks(cycle.mark(a), cycle.mark(b)),
                                  cycle.between_marks(cycle.mark(b), cycle.mark(a))}) {
          if (!cycle.avoids(arc, down)) continue;
          const Length length = steps.back().first == any_length ? 0 : cycle.length_of(arc);
          double price = 0;
          for (auto step = steps.begin(); step != steps.end() && step->first >= length; ++step)
            price = step->second;
          if (price > 0) arcs.push_back({{{}, arc}, price});
        }
      }
      // The two arcs of one crossing share no edge.
      if (crossed > 1) pack(cycle, arcs);
      for (const WeightedArc& arc : arcs) worth += arc.worth;
    }
    return CycleValue{worth, worth, work};
  };
}

CycleEvaluator SegmentScheme::evaluator(const Prices& prices) const {
  if (is_local_) return local_evaluator(prices);
  std::vector<Scenario> priced;
  double work = 0;
  for (const Scenario& scenario : scenarios_) {
    Scenario part{scenario.down, {}};
    for (const int id : scenario.served) {
      const auto first = prices.begin() + served_[id].first_need;
      if (*std::max_element(first, first + size_of(served_[id].cuts)) == 0) continue;
      part.served.push_back(id);
      work += stop_work * size_of(served_[id].route.stops) / 2;
    }
    if (!part.served.empty()) priced.push_back(std::move(part));
  }
  return [this, &prices, work, priced = std::move(priced)](const IndexedCycle& cycle,
                                                           std::optional<double> /*enough*/) {
    thread_local std::vector<WeightedArc> arcs;
    double worth = 0;
    for (const Scenario& scenario : priced) {
      arcs.clear();
      for (const int id : scenario.served)
        add_arcs(
            cycle, scenario, id, [&](int need) { return prices[need]; }, arcs);
      worth += pack(cycle, arcs);
    }
    return CycleValue{worth, worth, work};
  };
}

SimpleCycle SegmentScheme::cycle_for(int need) const {
  need = yields_[need].row;
  const Served& served = served_[served_by_[need]];
  if (served.quick_cycle) return *served.quick_cycle;
  return short_cycle_for(block(), served.route.local_needs[served.cuts[need - served.first_need].crossed]);
}

/// A unit that is cut in several places must at least get past the first. If its stops were shared out among
/// its breaks, it could have passed all on one arc, so it is left out.
std::vector<Commodity> SegmentScheme::commodities() const {
  std::vector<Commodity> all;
  // Next to the failure, the bound that ignores latency is found sooner by other means, and is better.
  if (is_local_) return all;
  const BrokenRoutes routes = broken_routes_of(problem_, block(), any_reach, {});
  for (const BrokenRoute& route : routes.all) {
    if (route.is_part) continue;
    const Failure& failure = problem_.failures[route.failure];
    const std::vector<int> down = elements_down(failure, graph());
    const int number = failure.listed
                           ? graph().vertex_count() + graph().edge_count() + static_cast<int>(*failure.listed)
                           : down.front();
    const auto after = route.stops.begin() + route.breaks.front() + 1;
    all.push_back({{{route.stops.begin(), after}, {after, route.stops.end()}, down}, route.units, {number}});
  }
  return all;
}

}  // namespace pcycle
