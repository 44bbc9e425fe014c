#include "network/islands.hpp"

#include "base/containers.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"

namespace pcycle {

Islands::Islands(const Network& network, const std::vector<MultipleFailure>& failures) : network_(network) {
  const Adjacency hops = adjacency(network);
  for (const MultipleFailure& failure : failures) {
    Partition partition{failure.links, components(hops, failure.links)};
    const auto joins_pieces = [&](LinkId id) {
      return partition.piece_of[index(network.link(id).source)] !=
             partition.piece_of[index(network.link(id).target)];
    };
    // A route needs one link to leave its piece, and another to come back.
    if (std::count_if(failure.links.begin(), failure.links.end(), joins_pieces) >= 2)
      partitions_.push_back(std::move(partition));
  }
}

bool Islands::strands(const Partition& partition, const Demand& demand, LinkId link) const {
  const NodeId home = partition.piece_of[index(demand.source)];
  return partition.piece_of[index(demand.target)] == home &&
         partition.piece_of[index(network_.link(link).source)] != home && place_in(partition.down, link) < 0;
}

int Islands::stranding(const Demand& demand) const {
  int count = 0;
  for (const Partition& partition : partitions_) {
    const auto is_outside = [&](LinkId link) { return strands(partition, demand, link); };
    count += std::any_of(demand.route_links.begin(), demand.route_links.end(), is_outside) ? 1 : 0;
  }
  return count;
}

std::vector<double> Islands::risks_for(const Demand& demand) const {
  std::vector<double> risks(network_.links().size());
  for (const Partition& partition : partitions_) {
    for (std::size_t link = 0; link < risks.size(); ++link)
      risks[link] += strands(partition, demand, link_at(link)) ? 1 : 0;
  }
  return risks;
}

}  // namespace pcycle
