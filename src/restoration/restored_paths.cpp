#include "restoration/restored_paths.hpp"

#include <tuple>

#include "network/loads.hpp"

namespace pcycle {

std::vector<RestoredPath> restored_paths(const Switching& switching, const Response& response,
                                         const std::vector<double>& lengths) {
  /// What an arc adds to a route, in place of the stretch between two of its places.
  struct Diversion {
    std::size_t demand;
    std::pair<std::size_t, std::size_t> span;
    double added;
  };
  const std::vector<Demand>& demands = switching.network().demands();
  std::vector<Diversion> diversions;
  for (const LoadedArc& loaded : response.arcs) {
    double length = 0;
    switching.structure_of(loaded).for_each_link(loaded.arc,
                                                 [&](LinkId link) { length += lengths[index(link)]; });
    for (const Ride& ride : loaded.rides) {
      Diversion& made =
          diversions.emplace_back(Diversion{ride.demand, switching.span_of(loaded, ride.demand), length});
      for (std::size_t hop = made.span.first; hop < made.span.second; ++hop)
        made.added -= lengths[index(demands[ride.demand].route_links[hop])];
    }
  }
  std::ranges::sort(diversions, {}, [](const Diversion& each) { return std::tie(each.demand, each.span); });

  // Each diversion takes on the most that those before it add, if they leave no link that is down unbridged.
  const auto is_up = [&](const Demand& demand, std::size_t from, std::size_t to) {
    return from <= to &&
           std::ranges::none_of(std::span(demand.route_links).subspan(from, to - from), [&](LinkId link) {
             return switching.failures()[response.failure].takes_down(link);
           });
  };
  std::vector<RestoredPath> paths;
  for (auto first = diversions.begin(), last = first; first != diversions.end(); first = last) {
    const Demand& demand = demands[first->demand];
    while (last != diversions.end() && last->demand == first->demand) ++last;
    double most = last - first == 1 ? first->added : -any_length;
    for (auto next = first; last - first > 1 && next != last; ++next) {
      double before = is_up(demand, 0, next->span.first) ? 0 : -any_length;
      for (auto other = first; other != next; ++other) {
        if (is_up(demand, other->span.second, next->span.first)) before = std::max(before, other->added);
      }
      next->added += before;
      if (is_up(demand, next->span.second, demand.route_links.size())) most = std::max(most, next->added);
    }
    paths.push_back({first->demand, sum_along(demand.route_links, lengths) + most});
  }
  return paths;
}

Length longest_path(const Switching& switching, FailureId failure) {
  Length most = 0;
  for (const RestoredPath& path :
       restored_paths(switching, switching.under(failure), switching.link_lengths()))
    most = std::max(most, path.length);
  return most;
}

std::vector<double> longest_paths(const Switching& switching, const std::vector<double>& lengths) {
  std::vector<double> most;
  for (const Demand& demand : switching.network().demands())
    most.push_back(sum_along(demand.route_links, lengths));
  switching.for_each_response([&](const Response& response) {
    for (const auto [demand, length] : restored_paths(switching, response, lengths))
      most[demand] = std::max(most[demand], length);
  });
  return most;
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
