#include "design/shortening.hpp"

#include <map>
#include <numeric>

#include <cmath>
#include "base/invariant.hpp"
#include "base/work.hpp"
#include "network/demands.hpp"
#include "network/geography.hpp"
#include "packing/loading.hpp"
#include "restoration/restored_paths.hpp"

namespace pcycle {
namespace {

/// The work that it may take: this much, and a share of the search's, up to the most.
constexpr double least_shortening_work = 0.002;
constexpr double share_for_shortening = 0.03;
constexpr double most_shortening_work = 0.5;
/// Of the bisection on the longest path, and of the attempts without a gain that settle one of them.
constexpr int bisections = 10;
constexpr int attempts_a_bisection = 30;

/// A reroute that names its demand, with its structure's place.
using Placed = std::pair<std::size_t, Reroute>;

/// Reroutes for any unit, in runs of copies that do the same, as a design stores them.
std::vector<Reroute> without_names(const std::vector<Reroute>& named) {
  std::vector<std::pair<std::vector<Arc>, Units>> runs;
  for_each_pattern(named, [&](const std::vector<Reroute>& together, Units copies) {
    std::vector<Arc> arcs;
    for (const Reroute& each : together) arcs.push_back(each.arc);
    std::ranges::sort(arcs);
    const auto same = std::ranges::find(runs, arcs, &decltype(runs)::value_type::first);
    (same == runs.end() ? runs.emplace_back(std::move(arcs), 0) : *same).second += copies;
  });
  std::vector<Reroute> reroutes;
  Units first_copy = 0;
  for (const auto& [arcs, copies] : runs) {
    for (const Arc arc : arcs) reroutes.push_back({named.front().failure, {}, arc, first_copy, copies});
    first_copy += copies;
  }
  return reroutes;
}

class Shortening {
 public:
  Shortening(const Problem& problem, Result& result, std::uint64_t seed)
      : problem_(problem), network_(result.network), restoration_(result.restoration), random_(seed) {}

  [[nodiscard]] double work() const { return work_; }

  /// Plans one failure anew or, under `path`, all. It need not get below `enough`. Returns the longest path.
  Length replan(std::optional<FailureId> failure, const std::vector<Placed>& reroutes, Length enough,
                double most_work) {
    if (stock_.empty()) {
      for (const Structure& cycle : restoration_.structures)
        stock_.push_back(
            {std::make_shared<MeasuredCycle>(network_, lengths_, cycle), cycle.copies, 0, cycle.band_ends});
    }
    std::vector<int> items;
    const std::vector<Leg> legs = legs_for(reroutes, items);
    const Scenario scenario = scenarios_of(problem_, network_, legs).front();
    work_ += work::subproblem * size_of(reroutes);
    Loading loading(scenario);
    const Loading::Context context{stock_, random_, work_};
    for (std::size_t i = 0; i < items.size(); ++i)
      ensure(loading.put(context, items[i], static_cast<int>(reroutes[i].first), reroutes[i].second),
             "a reroute's arc will do for its leg");
    for (int step = 0; step < bisections && enough < loading.longest() && work_ < most_work; ++step) {
      const Length middle = (enough + loading.longest() - 1) / 2;
      if (!loading.shorten_to(context, middle, attempts_a_bisection)) enough = middle + 1;
    }
    if (restoration_.rule.serves_demands() && work_ < most_work) loading.take_short_cuts(context);
    for (int bundle = 0; bundle < size_of(stock_); ++bundle) {
      std::vector<Reroute>& all = restoration_.structures[bundle].reroutes;
      std::erase_if(all, [&](const Reroute& each) { return each.failure == failure; });
      const std::vector<Reroute> named = loading.reroutes_on(bundle);
      std::ranges::copy(restoration_.rule.serves_demands() ? named : without_names(named),
                        std::back_inserter(all));
    }
    return loading.longest();
  }

 private:
  /// A demand that one arc takes past all that is down may take any other. Else each of its arcs may give way
  /// only to a shorter one between the same nodes. `items` gets each reroute's leg.
  std::vector<Leg> legs_for(const std::vector<Placed>& reroutes, std::vector<int>& items) const {
    const auto span_of = [&](const Placed& placed) {
      return span_between(network_.demands()[placed.second.demand.value()],
                          restoration_.structures[placed.first].ends_of(placed.second.arc));
    };
    std::map<std::size_t, bool> is_bridged_once;
    for (const Placed& placed : reroutes) {
      const Span cut = cut_of(placed.second);
      bool& once = is_bridged_once.try_emplace(placed.second.demand.value(), true).first->second;
      once = once && span_of(placed).first <= cut.first && span_of(placed).second >= cut.second;
    }
    std::vector<Leg> legs;
    std::map<std::size_t, int> places;
    for (const Placed& placed : reroutes) {
      const auto& [failure, named, arc, first_copy, copies] = placed.second;
      const std::size_t number = named.value();
      const Demand& demand = network_.demands()[number];
      const std::vector<Length> milestones = milestones_of(demand, lengths_);
      const Span span = span_of(placed);
      Leg leg{number, failure, 0, span, span, span, milestones[span.first] - milestones[span.second]};
      restoration_.structures[placed.first].for_each_link(
          arc, [&](LinkId link) { leg.slack += lengths_[index(link)]; });
      int place = size_of(legs);
      if (is_bridged_once[number]) {
        place = places.try_emplace(number, place).first->second;
        leg.slack = longest_allowed(demand) - milestones.back();
        if (restoration_.rule.switches == Rule::Switches::along_route) {
          leg.least = cut_of(placed.second);
          leg.most = {0, demand.route_links.size()};
        }
      }
      if (place == size_of(legs)) legs.push_back(leg);
      legs[items.emplace_back(place)].units += copies;
    }
    return legs;
  }

  /// From the first link of the route that is down to the last.
  [[nodiscard]] Span cut_of(const Reroute& reroute) const {
    const std::vector<LinkId>& links = network_.demands()[reroute.demand.value()].route_links;
    Span cut{0, links.size()};
    if (!reroute.failure) return cut;
    const Failure& failure = restoration_.failures[*reroute.failure];
    while (!failure.takes_down(links[cut.first])) ++cut.first;
    while (!failure.takes_down(links[cut.second - 1])) --cut.second;
    return cut;
  }

  const Problem& problem_;
  const Network& network_;
  Restoration& restoration_;
  std::vector<Length> lengths_ = link_lengths(network_);
  Stock stock_;
  Random random_;
  double work_ = 0;
};

std::vector<Placed> reroutes_under(const Switching& switching, std::optional<FailureId> failure) {
  std::vector<Placed> reroutes;
  const Restoration& restoration = switching.restoration();
  if (failure && !restoration.rule.serves_demands()) {
    for (const auto& [structure, arc, rides] : switching.under(*failure).arcs) {
      for (const Ride& ride : rides)
        reroutes.emplace_back(structure, Reroute{failure, ride.demand, arc, ride.first_copy, ride.units});
    }
    return reroutes;
  }
  for (std::size_t structure = 0; structure < restoration.structures.size(); ++structure) {
    for (const Reroute& each : restoration.structures[structure].reroutes) {
      if (each.failure == failure) reroutes.emplace_back(structure, each);
    }
  }
  return reroutes;
}

}  // namespace

/// The failures take turns, the worst first. Where reroutes do not name their demands, serving the longest
/// routes first is already best for a link. What is left to choose is the other failures' arcs, and only
/// those that are worse than any link are planned anew.
void shorten_restored_paths(const Problem& problem, Result& result, const Options& options,
                            const Deadline& deadline) {
  if (all_lengths_km(result.network).empty()) return;
  Restoration& restoration = result.restoration;
  const bool is_pooled = !restoration.rule.serves_demands();
  restoration.serves_longest_first = is_pooled;
  const Workers workers(options.threads);
  std::optional<Switching> switching(std::in_place, result.network, restoration);
  std::vector<Length> longest(restoration.failures.size());
  std::vector<FailureId> turns = restoration.failures.ids();
  const auto measure = [&] {
    workers.run(size_of(turns),
                [&](int i) { longest[index(turns[i])] = longest_path(*switching, turns[i]); });
  };
  measure();
  std::ranges::stable_sort(turns, std::greater(), [&](FailureId id) { return longest[index(id)]; });

  const double searched = result.history.empty() ? 0 : result.history.back().effort;
  const double most_work =
      std::min(most_shortening_work, least_shortening_work + share_for_shortening * searched);
  Shortening shortening(problem, result, options.seed);
  // Deployed backups are changed only where a path would be longer than any was before.
  const bool has_backups = !is_pooled && options.keep != nullptr && options.keep->protect == options.protect;
  Length enough =
      has_backups ? std::ceil(options.keep->summary.worst_restored_km.value_or(0) * one_km) + 1 : 0;
  for (const FailureId id : turns) {
    if (is_pooled && restoration.failures[id].is_one_link()) enough = std::max(enough, longest[index(id)]);
  }
  auto next = turns.begin();
  for (; next != turns.end() && longest[index(*next)] > enough; ++next) {
    if (shortening.work() >= most_work || deadline.interrupted()) break;
    if (restoration.rule.is_end_to_end()) {
      shortening.replan({}, reroutes_under(*switching, {}), 0, most_work);
      next = turns.end();
      break;
    }
    const Length reached = shortening.replan(*next, reroutes_under(*switching, *next), enough, most_work);
    if (is_pooled) enough = std::max(enough, reached);
  }
  turns.erase(next, turns.end());
  if (!turns.empty()) switching.emplace(result.network, restoration);
  measure();
  result.summary.worst_restored_km = std::ranges::max(longest) / one_km;
}

}  // namespace pcycle
