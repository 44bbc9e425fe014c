#pragma once

#include <span>

#include "network/graph.hpp"
#include "network/services.hpp"

namespace pcycle {

/// Finds the lightest path that is short enough, exactly, by labels for weight and length.
class QuickPaths {
 public:
  explicit QuickPaths(const Network& network) : hops_(adjacency(network)), lengths_(link_lengths(network)) {}

  /// From the demand's source to its target, within its latency limit, and on none of the links `barred`,
  /// which are sorted. Empty if there is none.
  [[nodiscard]] std::vector<LinkId> lightest(const Demand& demand, std::span<const double> weights,
                                             std::span<const LinkId> barred) const;

 private:
  Adjacency hops_;
  std::vector<Length> lengths_;
};

}  // namespace pcycle
