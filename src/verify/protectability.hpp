#pragma once

#include <oneapi/tbb/concurrent_map.h>

#include <span>
#include <vector>

#include "model/failures.hpp"
#include "network/cycle_limits.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"

namespace pcycle {

/// The verifier's own judgement of what can be protected, on any thread. It refers to the network.
class Protectability {
 public:
  Protectability(const Network& network, const Constraints& constraints)
      : network_(network), hops_(adjacency(network)), limits_(network, constraints) {}

  [[nodiscard]] const CycleLimits& limits() const { return limits_; }

  /// Whether a path that avoids those nodes is left between the ends.
  [[nodiscard]] bool joined(const Failure& failure, NodePair ends,
                            std::span<const NodeId> avoided = {}) const;

  /// Whether an allowed cycle has an arc between the ends that the failure leaves. A working route joins
  /// them through the failure. Throws `InputError` if that cannot be settled in some seconds.
  [[nodiscard]] bool can_serve(const Failure& failure, NodePair ends) const;

 private:
  enum class Answer { no, yes, unknown };
  class Search;

  [[nodiscard]] Answer by_lightest_cycles(NodePair ends) const;
  [[nodiscard]] Circumference lightest_cycle(NodePair ends, double Circumference::*figure) const;

  const Network& network_;
  Adjacency hops_;
  CycleLimits limits_;
  mutable tbb::concurrent_map<NodePair, Answer> answers_;
};

}  // namespace pcycle
