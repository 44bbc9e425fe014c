#pragma once

#include <string>
#include <vector>

#include "pcycle/network.hpp"

namespace pcycle {

struct Hop {
  NodeId to;
  LinkId link;
};

/// The hops out of each node, in link order.
using Adjacency = std::vector<std::vector<Hop>>;

Adjacency adjacency(const Network& network);

/// For each node, the first node of its connected component.
std::vector<NodeId> components(const Network& network);
/// The same once the sorted links `down` are gone.
std::vector<NodeId> components(const Adjacency& hops, const std::vector<LinkId>& down);

/// The links of each biconnected block, in link order. Every cycle lies within one block, and a block
/// of one link is a bridge.
std::vector<std::vector<LinkId>> blocks(const Network& network);

/// The block of each link.
class BlockMap {
 public:
  explicit BlockMap(const Network& network);

  [[nodiscard]] const std::vector<std::vector<LinkId>>& blocks() const { return blocks_; }
  [[nodiscard]] std::size_t block_of(LinkId link) const { return block_of_[index(link)]; }
  [[nodiscard]] bool is_bridge(LinkId link) const { return blocks_[block_of(link)].size() == 1; }

 private:
  std::vector<std::vector<LinkId>> blocks_;
  std::vector<std::size_t> block_of_;
};

/// "every path takes link 'L3'", or "every path passes 'B'". Empty if the route lies in one block with a
/// cycle.
std::string bottleneck_of(const Network& network, const BlockMap& blocks, const Demand& demand);

}  // namespace pcycle
