#pragma once

#include <oneapi/tbb/concurrent_unordered_map.h>

#include <span>

#include "network/cycle_limits.hpp"
#include "network/disjoint_paths.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"
#include "network/services.hpp"

namespace pcycle {

/// Finds a cycle that the limits allow, on any thread. It refers to the network.
class CycleFinder : public CycleLimits {
 public:
  CycleFinder(const Network& network, const Constraints& constraints);

  /// The links of an allowed cycle through both nodes, in any order; empty if there is none.
  /// Throws `InputError` if that cannot be settled in about a second.
  [[nodiscard]] const std::vector<LinkId>& cycle_through(NodePair ends) const;
  /// The same for a cycle with an arc between them that avoids the sorted links `down`. Only under a limit.
  [[nodiscard]] std::vector<LinkId> cycle_around(NodePair ends, const std::vector<LinkId>& down) const;

  /// An arc between two nodes, and the links of an allowed cycle that has it, in any order.
  struct ShortArc {
    Length length = any_length;
    std::vector<LinkId> cycle{};
  };
  /// The shortest of all that avoid the sorted links `down`; infinite if there is none. `way_back` is a path
  /// between the ends that is likely to close the cycle.
  [[nodiscard]] ShortArc shortest_arc(NodePair ends, const std::vector<LinkId>& down,
                                      std::span<const LinkId> way_back) const;

 private:
  /// What the way out must keep to.
  struct WayOut {
    const std::vector<LinkId>& down;
    Length longest = any_length;
  };

  /// Of the first candidate that has an arc or, if `is_shortest`, of the one with the shortest.
  [[nodiscard]] ShortArc arc_of_candidates(NodePair ends, const std::vector<LinkId>& down,
                                           bool is_shortest) const;
  [[nodiscard]] ShortestPaths<Length> paths_around(NodeId start, const std::vector<LinkId>& down) const;
  [[nodiscard]] std::vector<LinkId> find_cycle(NodeId a, NodeId b) const;
  [[nodiscard]] std::vector<LinkId> search_from_both_ends(NodeId a, NodeId b, WayOut out) const;
  /// Its links lead from `a` out to `b` and back. Nothing if it gives up.
  [[nodiscard]] std::optional<std::vector<LinkId>> search_cycles(NodeId a, NodeId b, WayOut out,
                                                                 std::size_t most_steps) const;
  bool has_way(NodeId from, NodeId to, Circumference left, const std::vector<bool>& passed, LinkId taken,
               std::size_t& steps) const;
  [[nodiscard]] std::vector<Circumference> distances_from(NodeId start,
                                                          const std::vector<LinkId>& down) const;

  const Network& network_;
  Adjacency hops_;
  std::vector<Length> link_lengths_;
  DisjointPaths by_hops_;
  DisjointPaths by_length_;
  mutable tbb::concurrent_unordered_map<std::uint64_t, std::vector<LinkId>> known_;
};

}  // namespace pcycle
