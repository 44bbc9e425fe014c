#pragma once

#include <oneapi/tbb/concurrent_unordered_map.h>

#include "network/cycle_limits.hpp"
#include "network/disjoint_paths.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"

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

 private:
  [[nodiscard]] std::vector<LinkId> find_cycle(NodeId a, NodeId b) const;
  [[nodiscard]] std::vector<LinkId> search_from_both_ends(NodeId a, NodeId b,
                                                          const std::vector<LinkId>& down) const;
  /// Nothing if it gives up.
  [[nodiscard]] std::optional<std::vector<LinkId>> search_cycles(NodeId a, NodeId b,
                                                                 const std::vector<LinkId>& down,
                                                                 std::size_t most_steps) const;
  bool has_way(NodeId from, NodeId to, Circumference left, const std::vector<bool>& passed, LinkId taken,
               std::size_t& steps) const;
  [[nodiscard]] std::vector<Circumference> distances_from(NodeId start,
                                                          const std::vector<LinkId>& down) const;

  const Network& network_;
  Adjacency hops_;
  DisjointPaths by_hops_;
  DisjointPaths by_length_;
  mutable tbb::concurrent_unordered_map<std::uint64_t, std::vector<LinkId>> known_;
};

}  // namespace pcycle
