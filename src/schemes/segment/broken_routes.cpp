#include "schemes/segment/broken_routes.hpp"

#include <array>
#include <bit>
#include <map>
#include <unordered_map>
#include <utility>

#include "network/demands.hpp"
#include "problem/flexible.hpp"

namespace pcycle {
namespace {

/// A `CandidateArc` has a bit for each.
constexpr std::size_t most_cuts = 64;

constexpr int in_other_block = -1;

/// A run of a route, by the places of its ends.
struct Break {
  int first;
  int last;
  int local_need;
};

class BrokenRouteList {
 public:
  BrokenRouteList(const Problem& problem, const Block& block, int reach, const Bands& bands)
      : problem_(problem),
        network_(problem.network),
        block_(block),
        graph_(block.graph),
        reach_(reach),
        bands_(bands) {}

  BrokenRoutes build() {
    const DamageSurvey survey(network_, problem_.failures, problem_.rule, problem_.constraints);
    std::map<FailureId, std::map<NodePair, int>> rows;
    for (int row = 0; row < block_.needs.count(); ++row) {
      const NeedRow& need = block_.needs[row];
      if (need.units > 0) rows[need.failure][std::minmax(graph_.nodes[need.a], graph_.nodes[need.b])] = row;
    }
    for (const auto& [failure, by_ends] : rows) add_failure(failure, survey.damage_of(failure), by_ends);
    return std::move(routes_);
  }

 private:
  /// `rows` has those of its needs that lie in the block.
  void add_failure(FailureId failure, const Damage& damage, const std::map<NodePair, int>& rows) {
    std::map<std::size_t, std::vector<Break>> breaks;
    for (const auto [demand, need] : damage.cuts) {
      const auto row = rows.find(damage.needs[need].ends);
      const auto [first, last] = span_between(network_.demands()[demand], damage.needs[need].ends);
      breaks[demand].push_back({static_cast<int>(first), static_cast<int>(last),
                                row == rows.end() ? in_other_block : row->second});
    }
    for (auto& [demand, runs] : breaks) {
      std::sort(runs.begin(), runs.end(), [](Break a, Break b) { return a.first < b.first; });
      if (problem_.rule.switches == Rule::Switches::beside_failure) {
        add_each(failure, demand, runs);
        continue;
      }
      const Length slack = runs.size() == 1 ? slack_of(demand, {}) : any_length;
      std::erase_if(runs, [](Break run) { return run.local_need == in_other_block; });
      if (!runs.empty()) add(failure, demand, runs, slack);
    }
  }

  /// What the limit leaves, if these runs were bridged by arcs of no length.
  [[nodiscard]] Length slack_of(std::size_t number, std::span<const Break> runs) const {
    const Demand& demand = network_.demands()[number];
    if (!must_be_quick(demand)) return any_length;
    const std::vector<Length> milestones = milestones_of(demand, lengths_);
    Length slack = longest_allowed(demand) - milestones.back();
    for (const Break run : runs) slack += milestones[run.last] - milestones[run.first];
    return slack;
  }

  void add_each(FailureId failure, std::size_t demand, const std::vector<Break>& runs) {
    for (const Break& run : runs) {
      std::vector<Break> others = runs;
      others.erase(others.begin() + (&run - runs.data()));
      if (run.local_need != in_other_block)
        add(failure, demand, {run}, {run.first, run.last}, false, slack_of(demand, others));
    }
  }

  /// With too many cuts, each break gets its own share of the stops.
  void add(FailureId failure, std::size_t demand, const std::vector<Break>& runs, Length slack) {
    // Only a stop far away may be quick enough.
    const int reach = slack == any_length ? reach_ : graph_.vertex_count();
    const auto& links = network_.demands()[demand].route_links;
    const auto is_within = [&](int hop) {
      return hop >= 0 && hop < size_of(links) && graph_.edge_of(links[hop]) >= 0;
    };
    int low = runs.front().first;
    int high = runs.back().last;
    while (is_within(low - 1) && runs.front().first - low < reach) --low;
    while (is_within(high) && high - runs.back().last < reach) ++high;
    double cuts = 1;
    for (std::size_t i = 1; i < runs.size(); ++i) cuts *= runs[i].first - runs[i - 1].last + 2;
    if (is_within(low - 1) || is_within(high) || cuts > most_cuts) routes_.whole = false;
    if (cuts <= most_cuts) return add(failure, demand, runs, {low, high}, false, slack);
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const int until = i + 1 < runs.size() ? (runs[i].last + runs[i + 1].first) / 2 : high;
      add(failure, demand, {runs[i]}, {std::exchange(low, until), until}, true, slack);
    }
  }

  void add(FailureId failure, std::size_t number, const std::vector<Break>& runs, std::pair<int, int> span,
           bool is_part, Length slack) {
    const Demand& demand = network_.demands()[number];
    BrokenRoute route{failure, {}, {}, {}, {}, 0, is_part, slack};
    const std::vector<Length> milestones =
        slack == any_length ? std::vector<Length>() : milestones_of(demand, lengths_);
    // An arc may be longer than its slack by what it bridges, so this holds only next to the failure.
    const bool is_one_hop = span.second - span.first == runs.front().last - runs.front().first;
    const Ladder ladder =
        ladder_of(problem_, demand,
                  is_one_hop && slack != any_length ? slack + milestones[span.second] - milestones[span.first]
                                                    : any_length);
    const Units units = ladder.empty() ? demand.units : ladder.steps().back().slots;
    route.fitting_bands = bands_.count_holding(ladder.empty() ? width_of(demand) : units);
    auto run = runs.begin();
    for (int at = span.first; at <= span.second;) {
      route.stops.push_back(graph_.vertex_of(demand.route[at]));
      if (!milestones.empty()) route.milestones.push_back(milestones[at] - milestones[span.first]);
      if (run == runs.end() || run->first != at) {
        ++at;
        continue;
      }
      route.breaks.push_back(size_of(route.stops) - 1);
      route.local_needs.push_back(run->local_need);
      at = run++->last;
    }
    std::size_t place = routes_.all.size();
    if (runs.size() == 1 && !is_part) {
      if (route.stops.back() < route.stops.front()) {
        std::reverse(route.stops.begin(), route.stops.end());
        route.breaks = {size_of(route.stops) - 2 - route.breaks.front()};
        std::ranges::reverse(route.milestones);
        for (Length& milestone : route.milestones)
          milestone = milestones[span.second] - milestones[span.first] - milestone;
      }
      std::vector<int> key(route.stops.begin(), route.stops.end());
      key.insert(key.end(), {route.breaks.front(), static_cast<int>(failure), route.fitting_bands});
      for (const auto [longest, slots] : ladder.steps()) {
        key.push_back(static_cast<int>(-slots));
        std::ranges::copy(std::bit_cast<std::array<int, 2>>(longest), std::back_inserter(key));
      }
      for (const Length milestone : route.milestones)
        std::ranges::copy(std::bit_cast<std::array<int, 2>>(slack + milestone), std::back_inserter(key));
      place = places_.try_emplace(std::move(key), place).first->second;
    }
    if (place == routes_.all.size()) add_steps(std::move(route), ladder);
    routes_.all[place].demands.emplace_back(number, units);
    routes_.all[place].units += units;
  }

  void add_steps(BrokenRoute route, const Ladder& ladder) {
    const std::size_t widest = routes_.all.size();
    routes_.all.push_back(std::move(route));
    for (int step = 0; step + 1 < size_of(ladder.steps()); ++step) {
      const auto [longest, slots] = ladder.steps()[step];
      BrokenRoute narrower = routes_.all[widest];
      narrower.fitting_bands = bands_.count_holding(slots);
      narrower.reach = longest;
      narrower.yield = static_cast<double>(ladder.steps().back().slots) / static_cast<double>(slots);
      narrower.places_back = step + 1;
      routes_.all.push_back(std::move(narrower));
    }
  }

  const Problem& problem_;
  const Network& network_;
  const Block& block_;
  const Graph& graph_;
  int reach_;
  const Bands& bands_;
  std::vector<Length> lengths_ = link_lengths(network_);
  BrokenRoutes routes_;
  std::unordered_map<std::vector<int>, std::size_t, RangeHash> places_;
};

}  // namespace

/// Between two breaks, the far stops come first: a unit could ride on from a near one.
std::vector<StopCut> cuts_of(const BrokenRoute& route) {
  std::vector<StopCut> cuts{{std::vector<bool>(route.breaks.front() + 1, true)}};
  for (std::size_t i = 1; i < route.breaks.size(); ++i) {
    const int count = route.breaks[i] - route.breaks[i - 1];
    for (const StopCut& earlier : std::exchange(cuts, {})) {
      for (int far = 0; far <= count; ++far) {
        std::vector<bool>& is_near = cuts.emplace_back(earlier).is_near;
        is_near.insert(is_near.end(), far, false);
        is_near.insert(is_near.end(), count - far, true);
      }
    }
  }
  for (auto& [is_near, crossed] : cuts) {
    is_near.resize(route.stops.size());
    while (!is_near[route.breaks[crossed]] || is_near[route.breaks[crossed] + 1]) ++crossed;
  }
  return cuts;
}

BrokenRoutes broken_routes_of(const Problem& problem, const Block& block, int reach, const Bands& bands) {
  return BrokenRouteList(problem, block, reach, bands).build();
}

}  // namespace pcycle
