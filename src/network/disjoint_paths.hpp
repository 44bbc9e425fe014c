#pragma once

#include <array>
#include <optional>
#include <vector>

#include "pcycle/network.hpp"

namespace pcycle {

/// Finds the lightest two paths between two nodes that share no other node and no link: a flow of two
/// units at least cost, as in Suurballe's method.
class DisjointPaths {
 public:
  /// The links of each, in order from the start.
  using Pair = std::array<std::vector<LinkId>, 2>;

  /// Each link has a weight of 0 or more.
  DisjointPaths(const Network& network, const std::vector<double>& weights);

  [[nodiscard]] std::optional<Pair> between(NodeId from, NodeId to) const;

  /// For many targets this is far quicker than `between`, and may break ties another way.
  [[nodiscard]] std::vector<std::optional<Pair>> to_each(NodeId from,
                                                         const std::vector<NodeId>& targets) const;

 private:
  class Tree;

  /// A node is split into a way in, 2n, and a way out, 2n + 1. Arc `i ^ 1` undoes arc `i`.
  struct Arc {
    std::size_t to = 0;
    double weight = 0;
    std::optional<LinkId> link;
  };

  void join(std::size_t from, std::size_t to, double weight, std::optional<LinkId> link);
  bool augment(std::size_t start, std::size_t end, std::vector<bool>& open,
               std::vector<double>& potentials) const;

  std::vector<Arc> arcs_;
  std::vector<std::vector<std::size_t>> out_;
};

}  // namespace pcycle
