#include <map>

#include "base/fail.hpp"
#include "base/random.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"
#include "network/limits.hpp"
#include "pcycle/network.hpp"

namespace pcycle {

Network with_uniform_traffic(const Network& network, Units low, Units high, std::uint64_t seed) {
  if (low < 0 || high < low || high < 1 || high > limits::total_units) {
    fail("uniform traffic from {} to {} units: it needs 0 <= LO <= HI, with HI from 1 to {}", low, high,
         limits::total_units);
  }
  const std::vector<NodeId> component = components(network);
  std::map<NodeId, std::vector<NodeId>> members;
  std::size_t pairs = 0;
  for (std::size_t node = 0; node < component.size(); ++node) {
    pairs += members[component[node]].size();
    members[component[node]].push_back(node_at(node));
  }
  if (pairs > limits::demands) {
    fail("traffic between all pairs would be {} demands; the limit is {}", pairs, limits::demands);
  }

  // The order of these draws is part of what a seed means to users.
  Random random(seed);
  std::vector<Demand> demands;
  for (std::size_t source = 0; source < component.size(); ++source) {
    for (const NodeId target : members[component[source]]) {
      if (index(target) <= source) continue;
      const Units units = random.between(low, high);
      if (units > 0) demands.push_back({node_at(source), target, units});
    }
  }
  return {network.name(), network.nodes(), network.links(), std::move(demands)};
}

}  // namespace pcycle
