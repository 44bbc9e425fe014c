#pragma once

#include <map>

#include <functional>
#include "pcycle/design.hpp"

namespace pcycle::test {

struct ServiceOptimum {
  double cost = 0;
  /// By demand and failure, as in a `SlowService`: the least latency, where that is above the limit.
  std::map<std::pair<std::size_t, std::optional<std::size_t>>, double> too_slow;
};

/// On a flexible grid: the slots of a rate on an arc of so many km.
using Width = std::function<Units(double gbps, double km)>;

/// For a routed network with lengths and single failures, by trying every arc of every cycle. It may have
/// four things to place: whole services, or units of others. It uses none of the solver's code.
ServiceOptimum brute_force_services(const Network& network, Protection rule, std::optional<int> max_hops = {},
                                    const Width& width = {});

}  // namespace pcycle::test
