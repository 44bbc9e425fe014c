// 1+1: each demand has the cheapest pair of paths to itself.

#include <map>
#include <numeric>

#include "base/containers.hpp"
#include "base/shortest_paths.hpp"
#include "design/job.hpp"
#include "network/demands.hpp"
#include "network/disjoint_paths.hpp"
#include "network/loads.hpp"
#include "network/quick_paths.hpp"
#include "network/routing.hpp"
#include "problem/backup_finder.hpp"

namespace pcycle {
namespace {

/// For each demand, the cheapest two paths that share no node, the cheaper first.
std::vector<std::optional<DisjointPaths::Pair>> cheapest_pairs(const Network& network, const Workers& workers,
                                                               const Deadline& deadline) {
  const std::vector<double> costs = link_costs(network);
  std::vector<std::vector<std::size_t>> by_source(network.nodes().size());
  for (std::size_t i = 0; i < network.demands().size(); ++i)
    by_source[index(network.demands()[i].source)].push_back(i);
  const DisjointPaths disjoint(network, costs);
  std::vector<std::optional<DisjointPaths::Pair>> all(network.demands().size());
  workers.run(size_of(by_source), [&](int source) {
    if (by_source[source].empty() || deadline.interrupted()) return;
    std::vector<NodeId> targets;
    for (const std::size_t demand : by_source[source]) targets.push_back(network.demands()[demand].target);
    auto pairs = disjoint.to_each(node_at(source), targets);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      auto& pair = all[by_source[source][i]] = std::move(pairs[i]);
      if (pair && sum_along(pair->back(), costs) < sum_along(pair->front(), costs))
        std::swap(pair->front(), pair->back());
    }
  });
  return all;
}

/// With risk groups or limits the cheapest pair is NP-hard to find. So routes are tried from the cheapest up,
/// each with its best backup, until no later one could do better.
class PairSearch {
 public:
  explicit PairSearch(const Problem& problem) : problem_(problem), network_(problem.network) {}

  [[nodiscard]] std::vector<LinkId> backup_of(const Demand& routed) const {
    return paths_.lightest(routed, costs_, finder_.barred_by(routed));
  }

  /// Moves the demand to its best route, if any has a backup. Returns how much less a unit's pair could cost.
  double improve(Demand& demand, const DisjointPaths::Pair& cheapest, std::size_t most_hops) const {
    constexpr int most_starts = 20'000;
    const double least = sum_along(cheapest.front(), costs_) + sum_along(cheapest.back(), costs_);
    double best = any_length;
    const auto try_route = [&](Demand routed) {
      if (routed.route_links.size() > most_hops ||
          sum_along(routed.route_links, lengths_) > longest_allowed(routed))
        return false;
      const std::vector<LinkId> backup = backup_of(routed);
      const double cost = sum_along(routed.route_links, costs_) + sum_along(backup, costs_);
      if (!backup.empty() && routed.route.back() == routed.target && cost < best) {
        best = cost;
        demand = std::move(routed);
      }
      return !backup.empty();
    };
    for (const auto& links : {cheapest.front(), cheapest.back(), demand.route_links})
      try_route(on_links(network_, demand, links));
    if (best <= least) return 0;
    const ShortestPaths rest(hops_.size(), index(demand.target), [&](std::size_t at, const auto& step) {
      for (const auto [to, link] : hops_[at]) step(index(to), costs_[index(link)], 0);
    });
    const double direct = rest.distances()[index(demand.source)];
    // Where either path may be the route, it is the cheaper.
    const auto at_least = [&](double route) {
      return std::max(least, route + (most_hops < hops_.size() ? direct : route));
    };
    std::multimap<double, std::vector<LinkId>> open{{direct, {}}};
    for (int tried = 0; !open.empty() && at_least(open.begin()->first) < best; ++tried) {
      if (tried == most_starts) return best == any_length ? 0 : best - at_least(open.begin()->first);
      const auto next = open.extract(open.begin());
      const Demand start = on_links(network_, demand, next.mapped());
      const NodeId at = start.route.back();
      if (!try_route(start) || at == demand.target) continue;
      for (const auto [to, link] : hops_[index(at)]) {
        if (std::ranges::count(start.route, to) > 0) continue;
        const double added = costs_[index(link)] + rest.distances()[index(to)] - rest.distances()[index(at)];
        open.emplace(next.key() + added, start.route_links)->second.push_back(link);
      }
    }
    return 0;
  }

 private:
  const Problem& problem_;
  const Network& network_;
  std::vector<double> costs_ = link_costs(network_);
  std::vector<Length> lengths_ = link_lengths(network_);
  Adjacency hops_ = adjacency(network_);
  QuickPaths paths_{network_};
  BackupFinder finder_{network_, problem_.constraints};
};

}  // namespace

PairedRoutes paired_routes(const Problem& problem, std::optional<int> detour, const Workers& workers,
                           const Deadline& deadline) {
  const Network& network = problem.network;
  const auto pairs = cheapest_pairs(network, workers, deadline);
  const Network shortest = detour ? with_cheapest_routes(network) : Network();
  const PairSearch search(problem);
  std::vector<Demand> demands = network.demands();
  std::vector<double> doubts(demands.size());
  workers.run(size_of(demands), [&](int i) {
    const auto& pair = pairs[i];
    if (!pair || !is_protected(demands[i]) || deadline.interrupted()) return;
    const std::size_t most_hops =
        detour ? shortest.demands()[i].route_links.size() + *detour : network.nodes().size();
    doubts[i] = search.improve(demands[i], *pair, most_hops) * static_cast<double>(demands[i].units);
  });
  return {with_demands(network, std::move(demands)), std::accumulate(doubts.begin(), doubts.end(), 0.0)};
}

Outcome search_disjoint_pairs(Job& job) {
  const Problem& problem = job.problem;
  const Network& network = problem.network;
  Outcome outcome{.demands = network.demands(), .stopped = Stop::gap};
  auto pairs = problem.has_paired_routes
                   ? std::vector<std::optional<DisjointPaths::Pair>>(outcome.demands.size())
                   : cheapest_pairs(network, job.workers, job.deadline);
  const std::vector<bool> is_backed_up = backed_up_demands(problem);
  const PairSearch search(problem);
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (!is_backed_up[i]) continue;
    Demand& demand = outcome.demands[i];
    auto& pair = pairs[i];
    if (problem.has_paired_routes) pair = {demand.route_links, search.backup_of(demand)};
    if (!pair || pair->back().empty()) {
      outcome.given_up.push_back({i});
      continue;
    }
    demand = on_links(network, std::move(demand), std::move(pair->front()));
    outcome.structures.push_back(backup_path(network, demand.source, std::move(pair->back()), demand.units));
    outcome.structures.back().reroutes.front().demand = i;
  }
  if (job.deadline.interrupted()) outcome.stopped = Stop::interrupted;
  // Each pair is the cheapest there is.
  outcome.bound = cost_of_units(network, working_units(with_demands(network, outcome.demands))) +
                  cost_of_units(network, spare_units(network, outcome.structures));
  return outcome;
}

}  // namespace pcycle
