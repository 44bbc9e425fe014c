#pragma once

#include <array>
#include <optional>
#include <vector>

#include "pcycle/network.hpp"

namespace pcycle {

/// Finds the lightest two paths between two nodes that share no other node and no link.
///
/// Libraries search once for each target, and this does once for each source. For the pairs of a grid of 484
/// nodes, LEMON 1.3's `Suurballe` took 17 times as long.
class DisjointPaths {
 public:
  /// The links of each, in order from the start.
  using Pair = std::array<std::vector<LinkId>, 2>;

  /// Each link has a weight of 0 or more.
  DisjointPaths(const Network& network, const std::vector<double>& weights);

  [[nodiscard]] std::optional<Pair> between(NodeId from, NodeId to) const {
    return to_each(from, {to}).front();
  }
  [[nodiscard]] std::vector<std::optional<Pair>> to_each(NodeId from,
                                                         const std::vector<NodeId>& targets) const;

 private:
  class Tree;

  /// A node is split into a way in, 2n, and a way out, 2n + 1. Arc `i ^ 1` is arc `i` backwards.
  struct Arc {
    std::size_t to = 0;
    double weight = 0;
    std::optional<LinkId> link;
  };

  void join(std::size_t from, std::size_t to, double weight, std::optional<LinkId> link);

  std::vector<Arc> arcs_;
  std::vector<std::vector<std::size_t>> out_;
};

}  // namespace pcycle
