#include "schemes/segment/scheme.hpp"

#include <utility>

#include "network/loads.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {
namespace {

constexpr int any_reach = std::numeric_limits<int>::max();
/// Each takes some hundred bytes, for the bound.
constexpr double most_route_hops = 400'000;
constexpr double stop_work = 3 * work::sparse_entry;

BrokenRoutes within_reach(const Problem& problem, const Block& block) {
  BrokenRoutes routes = broken_routes_of(problem, block, 1);
  for (const int reach : {2, 3, 4, any_reach}) {
    if (routes.whole) break;
    BrokenRoutes wider = broken_routes_of(problem, block, reach);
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

}  // namespace

bool SegmentScheme::suits(const Problem& problem) {
  // A hop is cut by its link and by a node. With dual failures, it is also cut once for every other link.
  const double failures = problem.constraints.dual ? 1 + size_of(problem.network.links()) / 2.0 : 1;
  return failures * route_hops(problem.network) <= most_route_hops;
}

SegmentScheme::SegmentScheme(const Problem& problem, Block given)
    : ArcScheme(std::move(given)), problem_(problem) {
  BrokenRoutes routes = within_reach(problem, block());
  whole_ = routes.whole;
  std::vector<Units> needs;
  double stops = 0;
  for (BrokenRoute& route : routes.all) {
    if (served_.empty() || served_.back().route.failure != route.failure)
      scenarios_.push_back({elements_down(problem.failures[route.failure], graph()), {}});
    scenarios_.back().served.push_back(size_of(served_));
    stops += size_of(route.stops);
    Served served{{}, cuts_of(route), {route.failure, std::move(route.demands)}, size_of(needs)};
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
          offers.push_back({served.route.stops[from], served.route.stops[to], {served.first_need, which}});
      }
    }
  }
  return {graph(), scenario.down, offers};
}

std::unique_ptr<ArcPlanner> SegmentScheme::planner(std::span<const float> worths) const {
  return std::make_unique<SegmentPlanner>(stop_pairs_, worths);
}

/// With one break, only an arc with no other stop inside it is worth giving.
template <class Visit>
void SegmentScheme::for_each_candidate(const IndexedCycle& cycle, const Scenario& scenario,
                                       const Served& served, const Visit& visit) const {
  const auto& stops = served.route.stops;
  if (served.cuts.size() > 1) {
    for (int to = 0; to < size_of(stops); ++to) {
      for (int from = 0; from < to && cycle.has(stops[to]); ++from) {
        const std::uint64_t which = crossed_by(served.cuts, from, to);
        if (which == 0 || !cycle.has(stops[from])) continue;
        const int a = cycle.mark(stops[from]);
        const int b = cycle.mark(stops[to]);
        for (const Stretch arc : {cycle.between_marks(a, b), cycle.between_marks(b, a)}) {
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

CycleEvaluator SegmentScheme::evaluator(const Prices& prices) const {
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
  const Served& served = served_[served_by_[need]];
  return short_cycle_for(block(), served.route.local_needs[served.cuts[need - served.first_need].crossed]);
}

/// A unit that is cut in several places must at least get past the first. If its stops were shared out among
/// its breaks, it could have passed all on one arc, so it is left out.
std::vector<Commodity> SegmentScheme::commodities() const {
  std::vector<Commodity> all;
  const BrokenRoutes routes = broken_routes_of(problem_, block(), any_reach);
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
