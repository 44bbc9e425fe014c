#include "restoration/outage.hpp"

#include <algorithm>
#include <utility>

namespace pcycle {
namespace {

/// The copies `first` up to `end` along an arc.
struct Hold {
  const LoadedArc* loaded;
  Units first;
  Units end;
};

bool by_demand(const std::pair<const LoadedArc*, Ride>& a, const std::pair<const LoadedArc*, Ride>& b) {
  return a.second.demand < b.second.demand;
}

void merge_overlaps(std::vector<Outage::Loss>& losses) {
  std::size_t size = 0;
  for (const Outage::Loss loss : losses) {
    if (size > 0 && losses[size - 1].demand == loss.demand && loss.first <= losses[size - 1].end) {
      losses[size - 1].end = std::max(losses[size - 1].end, loss.end);
    } else {
      losses[size++] = loss;
    }
  }
  losses.resize(size);
}

/// Loses the units on the `blocked` copies, which are in order, and lets the others hold theirs.
void settle(const LoadedArc& loaded, const std::vector<Ride>& rides, const std::vector<Hold>& blocked,
            std::vector<Outage::Loss>& losses, std::vector<Hold>& holds) {
  const auto hold = [&, earlier = holds.size()](Units first, Units end) {
    if (holds.size() > earlier && holds.back().end == first) {
      holds.back().end = end;
    } else if (first < end) {
      holds.push_back({&loaded, first, end});
    }
  };
  for (const auto& [demand, first_unit, first_copy, units] : rides) {
    Units free_from = first_copy;
    for (const Hold& other : blocked) {
      const Units first = std::max(other.first, free_from);
      const Units end = std::min(other.end, first_copy + units);
      if (first >= end) continue;
      hold(std::exchange(free_from, end), first);
      losses.push_back({demand, first_unit + first - first_copy, first_unit + end - first_copy});
    }
    hold(free_from, first_copy + units);
  }
}

}  // namespace

Outage::Outage(const Switching& switching) : switching_(switching) {
  for (const FailureId id : switching.failures().ids()) {
    const Failure& failure = switching.failures()[id];
    if (failure.listed) planned_losses_.emplace(failure.links, switching.under(id).lost);
    if (failure.is_one_link()) responses_.push_back(switching.under(id));
  }
  for (const Structure& cycle : switching.restoration().structures) {
    auto& places = places_.emplace_back(responses_.size(), -1);
    for (std::size_t i = 0; i < cycle.links.size(); ++i) places[index(cycle.links[i])] = static_cast<int>(i);
  }
  if (switching.restoration().rule.shape == Rule::Shape::shared_paths)
    spare_ = spare_units(switching.network(), switching.restoration().structures);
  if (!switching.restoration().rule.serves_demands()) return;
  for (const Response& response : responses_) {
    auto& [rides, is_switched] = rides_.emplace_back();
    is_switched.resize(switching.network().demands().size());
    for (const LoadedArc& loaded : response.arcs) {
      for (const Ride& ride : loaded.rides) {
        rides.emplace_back(&loaded, ride);
        is_switched[ride.demand] = true;
      }
    }
    std::stable_sort(rides.begin(), rides.end(), by_demand);
  }
}

/// Takes the units out of `rides` that the link `before` has already switched over a part of the same
/// stretch.
void Outage::leave_out_switched(const LoadedArc& loaded, LinkId link, LinkId before, std::vector<Ride>& rides,
                                std::vector<Loss>& losses) const {
  const auto& [earlier, is_switched] = rides_[index(before)];
  for (std::size_t i = 0; i < rides.size(); ++i) {
    if (!is_switched[rides[i].demand]) continue;
    const auto [first, last] =
        std::equal_range(earlier.begin(), earlier.end(), std::pair(&loaded, rides[i]), by_demand);
    for (auto other = first; other != last; ++other) {
      const Ride ride = rides[i];
      const auto& [taken, switched] = *other;
      const Units low = std::max(ride.first_unit, switched.first_unit);
      const Units high = is_flexible_
                             ? ride.units
                             : std::min(ride.first_unit + ride.units, switched.first_unit + switched.units);
      if (low >= high) continue;
      const auto& route = switching_.network().demands()[ride.demand].route_links;
      const std::size_t place = std::find(route.begin(), route.end(), link) - route.begin();
      const auto [from, to] = switching_.span_of(*taken, ride.demand);
      const auto [new_from, new_to] = switching_.span_of(loaded, ride.demand);
      if (new_to <= from || to <= new_from) continue;
      if (place < from || place >= to) losses.push_back({ride.demand, low, high});
      rides[i].units = low - ride.first_unit;
      if (const Units rest = ride.first_unit + ride.units - high; rest > 0)
        rides.push_back({ride.demand, high, ride.first_copy + high - ride.first_unit, rest});
    }
  }
}

/// Takes as many of the spare channels as a shared backup can still get all along. Returns how many.
Units Outage::borrow(const LoadedArc& loaded, std::vector<Units>& spare) const {
  const Structure& path = switching_.structure_of(loaded);
  Units units = 0;
  for (const Ride& ride : loaded.rides) units += ride.units;
  for (const LinkId link : path.links) units = std::min(units, spare[index(link)]);
  for (const LinkId link : path.links) spare[index(link)] -= units;
  return units;
}

bool Outage::crosses(const LoadedArc& loaded, LinkId link) const {
  const int place = places_[loaded.structure][index(link)];
  return place >= 0 &&
         switching_.structure_of(loaded).arc_between(loaded.arc.start, place).hops < loaded.arc.hops;
}

std::vector<Outage::Loss> Outage::losses(std::span<const LinkId> failed) const {
  std::vector<Loss> losses;
  std::vector<LinkId> down(failed.begin(), failed.end());
  std::sort(down.begin(), down.end());
  if (const auto plan = planned_losses_.find(down); plan != planned_losses_.end()) {
    for (const Ride& ride : plan->second) losses.push_back({ride.demand, 0, ride.units});
    std::ranges::sort(losses);
    return losses;
  }
  std::vector<Hold> holds;  // by cycle, for the earlier failures
  std::vector<Hold> blocked;
  std::vector<Ride> rides;
  std::vector<Units> spare = spare_;
  const auto by_cycle = [](const Hold& a, const Hold& b) {
    return a.loaded->structure < b.loaded->structure;
  };
  for (const LinkId& link : failed) {
    if (!std::is_sorted(holds.begin(), holds.end(), by_cycle))
      std::sort(holds.begin(), holds.end(), by_cycle);
    const auto earlier_holds = std::ssize(holds);
    const auto earlier_losses = std::ssize(losses);
    const Response& response = responses_[index(link)];
    for (const LoadedArc& loaded : response.arcs) {
      const Structure& cycle = switching_.structure_of(loaded);
      const Hold all{&loaded, 0, cycle.copies};
      blocked.clear();
      if (std::any_of(failed.begin(), failed.end(), [&](LinkId other) { return crosses(loaded, other); })) {
        blocked.push_back(all);
      } else if (cycle.borrows) {
        blocked.push_back({&loaded, borrow(loaded, spare), cycle.copies});
      } else {
        const auto [first, last] =
            std::equal_range(holds.begin(), holds.begin() + earlier_holds, all, by_cycle);
        std::copy_if(first, last, std::back_inserter(blocked),
                     [&](const Hold& hold) { return cycle.overlap(loaded.arc, hold.loaded->arc); });
        std::sort(blocked.begin(), blocked.end(),
                  [](const Hold& a, const Hold& b) { return a.first < b.first; });
      }
      if (rides_.empty() || &link == failed.data()) {
        settle(loaded, loaded.rides, blocked, losses, holds);
        continue;
      }
      rides = loaded.rides;
      for (const LinkId before : std::span(failed.data(), &link))
        leave_out_switched(loaded, link, before, rides, losses);
      settle(loaded, rides, blocked, losses, holds);
    }
    for (const Ride& ride : response.lost)
      losses.push_back({ride.demand, ride.first_unit, ride.first_unit + ride.units});
    if (!std::is_sorted(losses.begin() + earlier_losses, losses.end()))
      std::sort(losses.begin() + earlier_losses, losses.end());
    std::inplace_merge(losses.begin(), losses.begin() + earlier_losses, losses.end());
  }
  for (Loss& loss : losses) {
    const Demand& demand = switching_.network().demands()[loss.demand];
    if (demand.service.whole == true || is_flexible_) loss = {loss.demand, 0, demand.units};
  }
  merge_overlaps(losses);
  return losses;
}

}  // namespace pcycle
