#pragma once

#include <oneapi/tbb/concurrent_map.h>

#include <memory>
#include <span>
#include <vector>

#include "model/failures.hpp"
#include "network/cycle_limits.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"
#include "network/services.hpp"

namespace pcycle {

/// The verifier's own judgement of what can be protected, on any thread. It refers to the network.
class Protectability {
 public:
  Protectability(const Network& network, const Constraints& constraints)
      : network_(network),
        hops_(adjacency(network)),
        limits_(network, constraints),
        lengths_(link_lengths(network)),
        any_cycles_(limits_.candidates()
                        ? std::make_unique<Protectability>(network, size_limits_of(constraints))
                        : nullptr) {}

  [[nodiscard]] const CycleLimits& limits() const { return limits_; }

  /// Whether a path that avoids those nodes is left between the ends.
  [[nodiscard]] bool joined(const Failure& failure, NodePair ends,
                            std::span<const NodeId> avoided = {}) const;

  /// Whether an allowed cycle has an arc between the ends that the failure leaves. A working route joins
  /// them through the failure. Throws `InputError` if that cannot be settled in some seconds.
  [[nodiscard]] bool can_serve(const Failure& failure, NodePair ends) const;

  /// Whether a cycle of the allowed size has such an arc, where no candidate has.
  [[nodiscard]] bool lacks_only_a_candidate(const Failure& failure, NodePair ends) const {
    return any_cycles_ && any_cycles_->can_serve(failure, ends);
  }

  /// The length of the shortest such arc, for any two nodes; infinite if there is none.
  [[nodiscard]] Length shortest_arc(const Failure& failure, NodePair ends) const;
  /// Of each link.
  [[nodiscard]] const std::vector<Length>& lengths() const { return lengths_; }

 private:
  enum class Answer { no, yes, unknown };
  class Search;

  /// The same among the candidates. It stops at one that is `short_enough`.
  [[nodiscard]] Length shortest_on_candidates(const Failure& failure, NodePair ends,
                                              Length short_enough) const;
  /// The length of some such arc that is at most `longest`.
  [[nodiscard]] std::optional<Length> any_arc(const Failure& failure, NodePair ends, Length longest) const;
  [[nodiscard]] std::vector<Length> distances_to(NodeId end, const Failure& failure) const;
  [[nodiscard]] Answer by_lightest_cycles(NodePair ends) const;
  [[nodiscard]] Circumference lightest_cycle(NodePair ends, double Circumference::*figure) const;

  const Network& network_;
  Adjacency hops_;
  CycleLimits limits_;
  std::vector<Length> lengths_;
  std::unique_ptr<Protectability> any_cycles_;
  mutable tbb::concurrent_map<NodePair, Answer> answers_;
};

}  // namespace pcycle
