#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "model/failures.hpp"
#include "model/rules.hpp"
#include "network/ids.hpp"

// What every scheme comes to. The replay checks it, and `Switching` gives each demand its copies in it.

namespace pcycle {

/// The `hops` links of a structure that lead forward from its node number `start`.
struct Arc {
  std::size_t start = 0;
  std::size_t hops = 0;
  auto operator<=>(const Arc&) const = default;
};

/// Under a failure, each of some copies of a structure carries one unit along an arc.
struct Reroute {
  /// If there is none, it is taken whatever cuts its demand.
  std::optional<FailureId> failure{};
  /// If there is none, it is for any unit that the ends of the arc must switch.
  std::optional<std::size_t> demand{};
  Arc arc{};
  Units first_copy = 0;
  Units copies = 0;
};

/// Copies of a cycle, a closed walk or a backup path, with what they do.
struct Structure {
  std::vector<NodeId> nodes{};
  /// `links[i]` leads on from `nodes[i]`. A path has one link fewer than nodes.
  std::vector<LinkId> links{};
  Units copies = 0;
  std::vector<Reroute> reroutes{};
  /// How many of the copies were already deployed.
  Units kept = 0;
  /// A shared backup path has no channels of its own. It borrows them from structures of one link.
  bool borrows = false;
  /// As in `Cycle`.
  std::vector<Units> band_ends{};

  [[nodiscard]] NodeId first_of(Arc arc) const { return nodes[arc.start]; }
  [[nodiscard]] NodeId last_of(Arc arc) const { return nodes[(arc.start + arc.hops) % nodes.size()]; }
  [[nodiscard]] NodePair ends_of(Arc arc) const { return std::minmax({first_of(arc), last_of(arc)}); }
  [[nodiscard]] std::vector<NodeId> nodes_along(Arc arc) const;
  [[nodiscard]] std::vector<LinkId> links_along(Arc arc) const;

  template <class Visit>
  void for_each_link(Arc arc, const Visit& visit) const {
    for (std::size_t at = arc.start; at < arc.start + arc.hops; ++at)
      visit(links[at < links.size() ? at : at - links.size()]);
  }

  /// Of a closed structure: from one of its node numbers forward to another.
  [[nodiscard]] Arc arc_between(std::size_t from, std::size_t to) const {
    return {from, to >= from ? to - from : to + links.size() - from};
  }
  /// Whether two arcs take the same channel, if they are on the same copy.
  [[nodiscard]] bool overlap(Arc a, Arc b) const {
    return arc_between(a.start, b.start).hops < a.hops || arc_between(b.start, a.start).hops < b.hops;
  }
};

/// Units that a failure cuts, and that nothing which the rule allows could restore.
struct Loss {
  FailureId failure{};
  /// The nodes beside a single failure. The losses to several links are added up whatever their ends.
  NodePair ends{};
  Units units = 0;
  std::string reason{};
};

/// How the routed traffic of a network is protected.
struct Restoration {
  Rule rule;
  Constraints constraints;
  Failures failures;
  std::vector<Structure> structures{};
  std::vector<Loss> losses{};
  /// Under a rule that protects a demand from end to end or not at all.
  std::vector<UnprotectedDemand> given_up{};
  /// The failures know of them too.
  std::vector<SlowService> too_slow{};
  /// As in `Design`.
  bool serves_longest_first = false;
};

/// A reroute, with its structure's place. Their order is that of the structures, then of their reroutes.
struct Planned {
  std::size_t structure = 0;
  const Reroute* reroute = nullptr;
  auto operator<=>(const Planned&) const = default;
};

/// Finds the reroutes for a failure. It refers to the restoration, whose numbers must be in range.
class RerouteIndex {
 public:
  RerouteIndex(const Restoration& restoration, std::size_t demands);

  /// In order. `cut` has the demands that the failure cuts; only a rule from end to end needs them.
  [[nodiscard]] std::vector<Planned> under(FailureId failure, std::span<const std::size_t> cut) const;

 private:
  std::vector<std::vector<Planned>> by_failure_;
  std::vector<std::vector<Planned>> by_demand_;
};

/// Copies of the path along these links, with one reroute that takes all of them from end to end.
Structure backup_path(const Network& network, NodeId start, std::vector<LinkId> links, Units copies);

/// For each link, the channels that the structures own.
std::vector<Units> spare_units(const Network& network, const std::vector<Structure>& structures);

/// Calls `visit(reroutes, copies)` for each run of copies that do the same, with those reroutes that they do.
template <class Visit>
void for_each_pattern(const std::vector<Reroute>& reroutes, const Visit& visit) {
  std::vector<Units> changes;
  for (const Reroute& each : reroutes)
    changes.insert(changes.end(), {each.first_copy, each.first_copy + each.copies});
  std::sort(changes.begin(), changes.end());
  for (std::size_t i = 1; i < changes.size(); ++i) {
    if (changes[i - 1] == changes[i]) continue;
    std::vector<Reroute> together;
    std::copy_if(reroutes.begin(), reroutes.end(), std::back_inserter(together), [&](const Reroute& each) {
      return each.first_copy < changes[i] && changes[i] <= each.first_copy + each.copies;
    });
    if (!together.empty()) visit(together, changes[i] - changes[i - 1]);
  }
}

}  // namespace pcycle
