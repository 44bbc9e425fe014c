#include "restoration/outage.hpp"

#include <algorithm>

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
void settle(const Restoration& arc, const std::vector<Hold>& blocked, std::vector<Outage::Loss>& losses,
            std::vector<Hold>& holds) {
  const Units used =
      arc.rides.back().first_copy + arc.rides.back().units;  // a link takes copies from the first on
  Units free_from = 0;
  for (const Hold& hold : blocked) {
    const Units first = std::max(hold.first, free_from);
    const Units end = std::min(hold.end, used);
    if (first >= end) continue;
    if (free_from < first) holds.push_back({&arc, free_from, first});
    free_from = end;
    for (const Ride& ride : arc.rides) {
      const Units low = std::max(first, ride.first_copy) - ride.first_copy;
      const Units high = std::min(end - ride.first_copy, ride.units);
      if (low < high) losses.push_back({ride.demand, ride.first_unit + low, ride.first_unit + high});
    }
  }
  if (free_from < used) holds.push_back({&arc, free_from, used});
}

}  // namespace

Outage::Outage(const Design& design, const Switching& switching) : design_(design), switching_(switching) {
  for (std::size_t i = 0; i < design.failures.size(); ++i)
    plans_.emplace(design.failures[i].links, &switching.multiple[i]);
  for (const Cycle& cycle : design.cycles) {
    auto& places = places_.emplace_back(design.network.links().size(), -1);
    for (std::size_t i = 0; i < cycle.links.size(); ++i) places[index(cycle.links[i])] = static_cast<int>(i);
  }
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
  for (const LinkId link : failed) {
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
      settle(arc, blocked, losses, holds);
    }
    for (const Ride& ride : response.lost)
      losses.push_back({ride.demand, ride.first_unit, ride.first_unit + ride.units});
    // One link's losses come in order, since its demands were served in order.
    std::inplace_merge(losses.begin(), losses.begin() + earlier_losses, losses.end());
  }
  merge_overlaps(losses);
  return losses;
}

}  // namespace pcycle
