#include "restoration/outage.hpp"

#include <algorithm>
#include <utility>

#include "network/loads.hpp"

namespace pcycle {
namespace {

/// The copies `first` up to `end` along an arc.
struct Hold {
  const Restoration* arc;
  Units first;
  Units end;
};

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
void settle(const Restoration& arc, const std::vector<Ride>& rides, const std::vector<Hold>& blocked,
            std::vector<Outage::Loss>& losses, std::vector<Hold>& holds) {
  const auto hold = [&, earlier = holds.size()](Units first, Units end) {
    if (holds.size() > earlier && holds.back().end == first) {
      holds.back().end = end;
    } else if (first < end) {
      holds.push_back({&arc, first, end});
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

Outage::Outage(const Design& design, const Switching& switching) : design_(design), switching_(switching) {
  for (std::size_t i = 0; i < design.failures.size(); ++i)
    plans_.emplace(design.failures[i].links, &switching.multiple[i]);
  for (const Cycle& cycle : design.cycles) {
    auto& places = places_.emplace_back(design.network.links().size(), -1);
    for (std::size_t i = 0; i < cycle.links.size(); ++i) places[index(cycle.links[i])] = static_cast<int>(i);
  }
  if (!has_backups(design)) return;
  for (const Response& response : switching.links) {
    rides_.emplace_back();
    for (const Restoration& arc : response.restorations) {
      for (const Ride& ride : arc.rides) rides_.back().emplace(ride.demand, std::pair(&arc, ride));
    }
  }
}

std::vector<Ride> Outage::still_to_switch(const Restoration& arc, LinkId link,
                                          std::span<const LinkId> earlier, std::vector<Loss>& losses) const {
  std::vector<Ride> rides = arc.rides;
  for (const LinkId before : earlier) {
    for (std::size_t i = 0; i < rides.size(); ++i) {
      const auto [first, last] = rides_[index(before)].equal_range(rides[i].demand);
      for (auto other = first; other != last; ++other) {
        const Ride ride = rides[i];
        const auto& [taken, switched] = other->second;
        const Units low = std::max(ride.first_unit, switched.first_unit);
        const Units high = std::min(ride.first_unit + ride.units, switched.first_unit + switched.units);
        if (low >= high) continue;
        const auto& route = design_.network.demands()[ride.demand].route_links;
        const std::size_t place = std::find(route.begin(), route.end(), link) - route.begin();
        const auto [from, to] = span_of(design_, *taken, ride.demand);
        const auto [new_from, new_to] = span_of(design_, arc, ride.demand);
        if (new_to <= from || to <= new_from) continue;
        if (place < from || place >= to) losses.push_back({ride.demand, low, high});
        rides[i].units = low - ride.first_unit;
        if (const Units rest = ride.first_unit + ride.units - high; rest > 0)
          rides.push_back({ride.demand, high, ride.first_copy + high - ride.first_unit, rest});
      }
    }
  }
  return rides;
}

bool Outage::crosses(const Restoration& arc, LinkId link) const {
  const int place = places_[arc.cycle][index(link)];
  const std::size_t size = design_.cycles[arc.cycle].links.size();
  return place >= 0 && (place + size - arc.start) % size < arc.hops;
}

bool Outage::overlap(const Restoration& a, const Restoration& b) const {
  if (a.cycle != b.cycle) return false;
  const auto& links = design_.cycles[a.cycle].links;
  return crosses(a, links[b.start]) || crosses(b, links[a.start]);
}

std::vector<Outage::Loss> Outage::losses(std::span<const LinkId> failed) const {
  std::vector<Loss> losses;
  std::vector<LinkId> down(failed.begin(), failed.end());
  std::sort(down.begin(), down.end());
  if (const auto plan = plans_.find(down); plan != plans_.end()) {
    for (const Ride& ride : plan->second->lost) losses.push_back({ride.demand, 0, ride.units});
    return losses;
  }
  std::vector<Hold> holds;  // by cycle, for the earlier failures
  std::vector<Hold> blocked;
  const auto by_cycle = [](const Hold& a, const Hold& b) { return a.arc->cycle < b.arc->cycle; };
  for (const LinkId& link : failed) {
    std::sort(holds.begin(), holds.end(), by_cycle);
    const auto earlier_holds = std::ssize(holds);
    const auto earlier_losses = std::ssize(losses);
    const Response& response = switching_.links[index(link)];
    for (const Restoration& arc : response.restorations) {
      const Hold all{&arc, 0, design_.cycles[arc.cycle].copies};
      blocked.clear();
      if (std::any_of(failed.begin(), failed.end(), [&](LinkId other) { return crosses(arc, other); })) {
        blocked.push_back(all);
      } else {
        const auto [first, last] =
            std::equal_range(holds.begin(), holds.begin() + earlier_holds, all, by_cycle);
        std::copy_if(first, last, std::back_inserter(blocked),
                     [&](const Hold& hold) { return overlap(arc, *hold.arc); });
        std::sort(blocked.begin(), blocked.end(),
                  [](const Hold& a, const Hold& b) { return a.first < b.first; });
      }
      if (rides_.empty()) {
        settle(arc, arc.rides, blocked, losses, holds);
      } else {
        settle(arc, still_to_switch(arc, link, {failed.data(), &link}, losses), blocked, losses, holds);
      }
    }
    for (const Ride& ride : response.lost)
      losses.push_back({ride.demand, ride.first_unit, ride.first_unit + ride.units});
    // Without backups one link's losses come in order, since its demands were served in order.
    if (!rides_.empty()) std::sort(losses.begin() + earlier_losses, losses.end());
    std::inplace_merge(losses.begin(), losses.begin() + earlier_losses, losses.end());
  }
  merge_overlaps(losses);
  return losses;
}

}  // namespace pcycle
