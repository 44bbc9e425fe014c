#pragma once

#include <map>
#include <string>
#include <vector>

#include "network/cycle_limits.hpp"
#include "problem/failures.hpp"

namespace pcycle {

/// The units that one failure cuts between two nodes, which must switch them.
struct CutTraffic {
  Units units = 0;
  /// The first and last links of one such run.
  LinkId first{};
  LinkId last{};
};

/// For each failure, by the two nodes, the lower first.
using NetworkNeeds = std::vector<std::map<std::pair<NodeId, NodeId>, CutTraffic>>;

NetworkNeeds needs_of(const Network& routed, const Failures& failures);

/// Adds, with no units, each link and segment that some other route could take.
void add_idle_needs(const Network& network, const Failures& failures, NetworkNeeds& needs);

/// Which needs an allowed cycle can serve: those whose ends it passes.
class Protectability : public BlockMap {
 public:
  Protectability(const Network& network, const Constraints& constraints);

  CycleLimits& limits() { return limits_; }
  /// Empty if it can be protected.
  std::string_view why_not(std::pair<NodeId, NodeId> ends, const CutTraffic& cut);

 private:
  CycleLimits limits_;
  std::string beyond_;
};

/// What no allowed cycle can protect on the routes of a routed network.
std::vector<Unprotected> unprotectable(const Network& network, Protection rule,
                                       const Constraints& constraints);

}  // namespace pcycle
