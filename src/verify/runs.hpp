#pragma once

#include <functional>
#include <map>
#include <span>
#include <vector>

#include "verify/protectability.hpp"

namespace pcycle {

/// A longest stretch of a demand's route whose links are all down, by the places of its ends.
struct Run {
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  /// Under one failure, runs with the same number have the same links.
  std::size_t number = 0;
};

/// The verifier's own account of where failures cut routes.
class RunFinder {
 public:
  explicit RunFinder(const Network& network);

  /// Calls `visit(demand, runs)` in order, for each demand that the failure cuts and whose ends it leaves.
  void for_each_cut(const Failure& failure,
                    const std::function<void(std::size_t, std::span<const Run>)>& visit) const;

 private:
  /// A demand, the place of a link in its route, and that link.
  using Passage = std::tuple<std::uint32_t, std::uint32_t, LinkId>;

  std::vector<std::vector<Passage>> along_;  ///< each link
};

/// Finds the pairs of nodes that switch under one failure, by the rule in docs/model.md.
class RunSplitter {
 public:
  /// Whether an arc is known to serve two nodes, which saves a search.
  using IsServed = std::function<bool(NodePair)>;

  RunSplitter(const Protectability& judge, const Failure& failure, IsServed is_served = {})
      : judge_(judge), failure_(failure), is_served_(std::move(is_served)) {}

  /// For all runs of a demand. Empty if no allowed cycle could serve one of them. It lasts until the next
  /// call.
  std::span<const NodePair> pairs_for(const Demand& demand, std::span<const Run> runs);

 private:
  bool split(std::span<const NodeId> run, std::vector<NodePair>& pairs) const;

  const Protectability& judge_;
  const Failure& failure_;
  IsServed is_served_;
  std::map<std::size_t, std::vector<NodePair>> known_;  ///< by a run's number
  std::vector<NodePair> pairs_;
};

}  // namespace pcycle
