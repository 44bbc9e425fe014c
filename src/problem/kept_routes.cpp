#include "problem/kept_routes.hpp"

#include <map>

#include <set>
#include "base/containers.hpp"
#include "model/design_adapter.hpp"
#include "network/demands.hpp"

namespace pcycle {
namespace {

/// In either direction. `given` may lack its links, or have no route at all.
bool takes_route_of(const Demand& given, const Demand& deployed) {
  const auto same = [](const auto& a, const auto& b) {
    return a == b || std::equal(a.begin(), a.end(), b.rbegin(), b.rend());
  };
  return same(given.route, deployed.route) &&
         (given.route_links.empty() || same(given.route_links, deployed.route_links));
}

/// Hands the deployed units out to today's demands between the same two nodes.
class DeployedUnits {
 public:
  DeployedUnits(const Design& old, const Deployment& deployment) : deployment_(deployment) {
    for (const Demand& demand : old.network.demands()) {
      if (deployment.has(demand.source) && deployment.has(demand.target))
        left_[pair_key(deployment.today(demand.source), deployment.today(demand.target))].push_back(demand);
    }
  }

  /// Calls `take(route)` for those that may be this demand's, and counts off the units that it returns. A
  /// service of another id has ended, and leaves its units to nobody.
  template <class Take>
  void offer_to(const Demand& demand, bool same_id_only, const Take& take) {
    for (Demand& before : left_[pair_key(demand.source, demand.target)]) {
      const bool either_unnamed = before.service.id.empty() || demand.service.id.empty();
      if (before.service.id != demand.service.id && (same_id_only || !either_unnamed)) continue;
      Demand route = with_units(demand, before.units);
      route.route = deployment_.today(before.route);
      route.route_links = deployment_.today(before.route_links);
      before.units -= take(std::move(route));
    }
  }

  /// On how many routes the units lie that may be this demand's.
  [[nodiscard]] std::size_t routes_for(const Demand& demand) {
    const std::vector<Demand>& all = left_[pair_key(demand.source, demand.target)];
    const bool is_known = std::ranges::any_of(
        all, [&](const Demand& before) { return before.service.id == demand.service.id; });
    std::set<std::vector<LinkId>> routes;
    for (const Demand& before : all) {
      if (before.service.id == (is_known ? demand.service.id : "")) routes.insert(before.route_links);
    }
    return routes.size();
  }

 private:
  const Deployment& deployment_;
  std::map<std::uint64_t, std::vector<Demand>> left_;
};

}  // namespace

std::vector<Demand> keep_routes(const Network& network, const Design& old, const Deployment& deployment,
                                Problem& problem) {
  DeployedUnits deployed(old, deployment);
  std::vector<Demand> growth = network.demands();
  std::vector<Units> kept_within(growth.size());
  // Such a demand is not parted into kept units and growth. If it has another route today, it has moved.
  std::vector<bool> stays_together;
  for (const Demand& demand : growth)
    stays_together.push_back(must_stay_whole(demand) ||
                             (!demand.service.id.empty() && deployed.routes_for(demand) <= 1));
  // A service has first claim on the units with its id, and a demand with a route on those deployed along it.
  for (const bool is_first_claim : {true, false}) {
    for (std::size_t i = 0; i < growth.size(); ++i) {
      Demand& demand = growth[i];
      const Demand& given = network.demands()[i];
      deployed.offer_to(given, is_first_claim, [&](Demand kept) -> Units {
        if (stays_together[i]) {
          const bool has_claim = !is_first_claim || !given.service.id.empty() || !given.route.empty();
          if (!has_claim || kept.units == 0 || (!demand.route.empty() && !takes_route_of(demand, kept)))
            return 0;
          demand = with_units(kept, given.units);
          const Units taken = std::min(kept.units, given.units - kept_within[i]);
          kept_within[i] += taken;
          return taken;
        }
        if (is_first_claim && !takes_route_of(given, kept)) return 0;
        if (given.route.empty() && !problem.rule.is_end_to_end())  // that route may be trapped
          demand = with_units(kept, demand.units);
        kept.units = std::min(kept.units, demand.units);
        demand.units -= kept.units;
        if (kept.units > 0) problem.kept_routes.push_back(kept);
        return kept.units;
      });
    }
  }
  std::vector<Demand> demands = problem.kept_routes;
  for (std::size_t i = 0; i < demands.size(); ++i) problem.kept_places.push_back(i);
  for (std::size_t i = 0; i < growth.size(); ++i) {
    if (kept_within[i] > 0) {
      problem.kept_places.push_back(demands.size());
      problem.kept_routes.push_back(with_units(growth[i], kept_within[i]));
    }
    if (growth[i].units > 0) demands.push_back(std::move(growth[i]));
  }
  return demands;
}

void keep_backups(const Design& old, const Deployment& deployment, Problem& problem) {
  const auto key_of = [](const Demand& demand, std::vector<LinkId> links) {
    sort_unique(links);
    return std::pair(demand.service.id, std::move(links));
  };
  std::map<std::pair<std::string, std::vector<LinkId>>, std::size_t> demands;
  for (std::size_t i = 0; i < problem.kept_routes.size(); ++i)
    demands.emplace(key_of(problem.kept_routes[i], problem.kept_routes[i].route_links),
                    problem.kept_places[i]);
  const Restoration before = restoration_of(old);
  for (std::size_t cycle = 0; cycle < old.cycles.size(); ++cycle) {
    for (Reroute backup : before.structures[cycle].reroutes) {
      if (!backup.demand) continue;
      const auto& route = old.network.demands()[*backup.demand].route_links;
      if (!std::ranges::all_of(route, [&](LinkId link) { return deployment.has(link); })) continue;
      const auto demand =
          demands.find(key_of(old.network.demands()[*backup.demand], deployment.today(route)));
      if (demand == demands.end()) continue;
      backup.demand = demand->second;
      if (backup.failure) {
        const Failure& failure = before.failures[*backup.failure];
        if (failure.listed) continue;
        backup.failure = failure.node ? problem.failures.of(deployment.today(*failure.node))
                                      : Failures::of(deployment.today(failure.links.front()));
      }
      problem.kept_cycles[cycle].reroutes.push_back(backup);
    }
  }
}

}  // namespace pcycle
