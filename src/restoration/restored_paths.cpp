#include "restoration/restored_paths.hpp"

#include "network/demands.hpp"
#include "network/loads.hpp"

namespace pcycle {
namespace {

/// A demand on an arc.
struct Rider {
  std::size_t demand;
  const LoadedArc* arc;
  double length;  ///< of the arc
};

/// What the longest path over one demand's arcs adds to its route. A unit may take any of them that do
/// not overlap.
double most_added(const Switching& switching, const Failure& failure, std::span<const Rider> riders,
                  const std::vector<double>& lengths) {
  const Demand& demand = switching.network().demands()[riders.front().demand];
  thread_local std::vector<std::pair<Span, double>> added;
  added.clear();
  for (const Rider& each : riders) {
    auto& [span, length] = added.emplace_back(switching.span_of(*each.arc, each.demand), each.length);
    for (std::size_t hop = span.first; hop < span.second; ++hop)
      length -= lengths[index(demand.route_links[hop])];
  }
  if (added.size() == 1) return added.front().second;
  std::ranges::sort(added);

  // Each takes on the most that those before it add, if they leave no link that is down unbridged.
  const auto is_up = [&](std::size_t from, std::size_t to) {
    return from <= to && std::ranges::none_of(std::span(demand.route_links).subspan(from, to - from),
                                              [&](LinkId link) { return failure.takes_down(link); });
  };
  double most = -any_length;
  for (std::size_t i = 0; i < added.size(); ++i) {
    auto& [span, length] = added[i];
    double before = is_up(0, span.first) ? 0 : -any_length;
    for (const auto& [earlier, its_length] : std::span(added).first(i)) {
      if (is_up(earlier.second, span.first)) before = std::max(before, its_length);
    }
    length += before;
    if (is_up(span.second, demand.route_links.size())) most = std::max(most, length);
  }
  return most;
}

/// Raises `longest_of(demand)` to the longest that the demand's path gets under one failure. `lengths` has
/// one for each link, and `routes` one for each demand.
template <class LongestOf>
void raise_to_restored(const Switching& switching, const Response& response,
                       const std::vector<double>& lengths, const std::vector<double>& routes,
                       const LongestOf& longest_of) {
  std::vector<Rider> riders;
  for (const LoadedArc& loaded : response.arcs) {
    double length = 0;
    switching.structure_of(loaded).for_each_link(loaded.arc,
                                                 [&](LinkId link) { length += lengths[index(link)]; });
    for (const Ride& ride : loaded.rides) riders.push_back({ride.demand, &loaded, length});
  }
  std::ranges::stable_sort(riders, {}, &Rider::demand);
  const Failure& failure = switching.failures()[response.failure];
  for (auto first = riders.begin(), last = first; first != riders.end(); first = last) {
    const double route = routes[first->demand];
    double arcs = 0;
    for (; last != riders.end() && last->demand == first->demand; ++last) arcs += last->length;
    // No path is longer than the route and all its arcs together. That spares most demands a look at the
    // route.
    if (double& longest = longest_of(first->demand); route + arcs > longest)
      longest = std::max(longest, route + most_added(switching, failure, {first, last}, lengths));
  }
}

}  // namespace

Length longest_path(const Switching& switching, FailureId failure) {
  Length longest = 0;
  raise_to_restored(switching, switching.under(failure), switching.link_lengths(), switching.route_lengths(),
                    [&](std::size_t /*demand*/) -> double& { return longest; });
  return longest;
}

std::vector<double> longest_paths(const Switching& switching, const std::vector<double>& lengths) {
  const std::vector<double> routes = sums_along_routes(switching.network(), lengths);
  std::vector<double> longest = routes;
  switching.for_each_response([&](const Response& response) {
    raise_to_restored(switching, response, lengths, routes,
                      [&](std::size_t demand) -> double& { return longest[demand]; });
  });
  return longest;
}

std::vector<Units> times_lost(const Switching& switching) {
  const std::vector<Demand>& demands = switching.network().demands();
  const Restoration& restoration = switching.restoration();
  std::vector<Units> counts(demands.size());
  if (restoration.losses.empty() && restoration.given_up.empty() && restoration.too_slow.empty())
    return counts;
  for (const FailureId id : switching.failures().ids()) {
    const Failure& failure = switching.failures()[id];
    if (failure.node && !restoration.rule.fails_nodes()) continue;
    for (const Ride& ride : switching.under(id).lost)
      counts[ride.demand] +=
          is_protected(demands[ride.demand]) && !failure.has_end_of(demands[ride.demand]) ? 1 : 0;
  }
  return counts;
}

Units exposed_units(const Switching& switching) {
  Units units = 0;
  for (std::size_t i = 0; const Units times : times_lost(switching)) {
    units += times > 0 ? switching.network().demands()[i].units : 0;
    ++i;
  }
  return units;
}

}  // namespace pcycle
