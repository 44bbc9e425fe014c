#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "network/circumference.hpp"
#include "network/disjoint_paths.hpp"
#include "network/graph.hpp"
#include "pcycle/design.hpp"

namespace pcycle {

/// Which cycles `max_hops` and `max_km` allow.
class CycleLimits {
 public:
  /// Throws `InputError` if a link lacks the length that a limit needs.
  CycleLimits(const Network& network, const Constraints& constraints);

  [[nodiscard]] Circumference limit() const { return limit_; }
  /// Its length is 0 if that does not matter.
  [[nodiscard]] Circumference extent(LinkId link) const { return {1, lengths_[index(link)]}; }
  [[nodiscard]] Circumference extent(const std::vector<LinkId>& links) const;
  [[nodiscard]] bool allow(const std::vector<LinkId>& cycle) const { return extent(cycle).fits(limit_); }

  /// The links of an allowed cycle through both nodes, in any order; empty if there is none.
  /// Throws `InputError` if that cannot be settled in about a second.
  const std::vector<LinkId>& cycle_through(NodeId a, NodeId b);
  /// The same for a cycle with an arc between them that avoids the sorted links `down`. Only under a limit.
  std::vector<LinkId> cycle_around(NodeId a, NodeId b, const std::vector<LinkId>& down);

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

  Circumference limit_ = Circumference::any();
  std::vector<std::string> names_;
  Adjacency hops_;
  std::vector<double> lengths_;
  DisjointPaths by_hops_;
  DisjointPaths by_length_;
  std::unordered_map<std::uint64_t, std::vector<LinkId>> known_;
};

/// "no cycle within 6 hops and 900 km"
std::string beyond_limits(const Constraints& constraints);

}  // namespace pcycle
