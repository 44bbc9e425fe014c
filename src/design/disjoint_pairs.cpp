#include "base/containers.hpp"
#include "design/job.hpp"
#include "network/demands.hpp"
#include "network/disjoint_paths.hpp"
#include "network/loads.hpp"

namespace pcycle {

Outcome search_disjoint_pairs(Job& job) {
  const Network& network = job.problem.network;
  const std::vector<double> costs = link_costs(network);
  Outcome outcome{.demands = network.demands(), .stopped = Stop::gap};
  auto& demands = outcome.demands;
  std::vector<std::vector<std::size_t>> by_source(network.nodes().size());
  for (std::size_t i = 0; i < demands.size(); ++i) by_source[index(demands[i].source)].push_back(i);
  const DisjointPaths disjoint(network, costs);
  std::vector<Structure> backups(demands.size());
  job.workers.run(size_of(by_source), [&](int source) {
    if (by_source[source].empty() || job.deadline.interrupted()) return;
    std::vector<NodeId> targets;
    for (const std::size_t demand : by_source[source]) targets.push_back(demands[demand].target);
    auto pairs = disjoint.to_each(node_at(source), targets);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      auto& pair = pairs[i];
      if (!pair) continue;
      const std::size_t number = by_source[source][i];
      auto& [working, spare] = *pair;
      if (sum_along(spare, costs) < sum_along(working, costs)) std::swap(working, spare);
      demands[number] = on_links(network, std::move(demands[number]), std::move(working));
      backups[number] = backup_path(network, node_at(source), std::move(spare), demands[number].units);
      backups[number].reroutes.front().demand = number;
    }
  });
  if (job.deadline.interrupted()) outcome.stopped = Stop::interrupted;
  for (std::size_t i = 0; i < demands.size(); ++i) {
    if (backups[i].links.empty()) outcome.given_up.push_back({i});
    if (backups[i].copies > 0) outcome.structures.push_back(std::move(backups[i]));
  }
  // Each pair is the cheapest there is.
  outcome.bound = cost_of_units(network, working_units(with_demands(network, demands))) +
                  cost_of_units(network, spare_units(network, outcome.structures));
  return outcome;
}

}  // namespace pcycle
