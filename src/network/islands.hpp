#pragma once

#include <vector>

#include "pcycle/design.hpp"

namespace pcycle {

/// The pieces that failures of several links part a network into. A route is *stranded* if its ends stay
/// joined, but it runs along a working link of another piece: the nodes beside the failure cannot reach each
/// other, although another route might have been safe.
class Islands {
 public:
  Islands(const Network& network, const std::vector<MultipleFailure>& failures);

  /// How many failures strand the demand's route.
  [[nodiscard]] int stranding(const Demand& demand) const;
  /// For each link, how many failures would strand a route of the demand along it.
  [[nodiscard]] std::vector<double> risks_for(const Demand& demand) const;

 private:
  struct Partition {
    std::vector<LinkId> down;
    std::vector<NodeId> piece_of;  ///< each node
  };
  [[nodiscard]] bool strands(const Partition& partition, const Demand& demand, LinkId link) const;

  const Network& network_;
  std::vector<Partition> partitions_;
};

}  // namespace pcycle
