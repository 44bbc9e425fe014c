#include "pcycle/analyze.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/workers.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "restoration/analysis.hpp"
#include "restoration/outage.hpp"
#include "restoration/restored_paths.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

constexpr double hours_a_year = 8766;
/// Their pairs then take 200 MB.
constexpr std::size_t most_links_to_pair = 5000;

void check_analysis(const Network& network, const AnalysisOptions& options) {
  for (const auto& [what, value] :
       {std::pair("cut rate", options.cut_rate), {"repair time", options.repair_hours}}) {
    if (!(value >= 0 && value <= 1e9)) fail("the {} is {}; it must be from 0 to 1e9", what, value);
  }
  if (network.links().size() > most_links_to_pair)
    fail("more than the limit of {} links to pair", most_links_to_pair);
  for (const LinkId link : options.down) {
    if (index(link) >= network.links().size()) fail("a link that is to be down does not exist");
    if (std::ranges::count(options.down, link) > 1)
      fail("link {} is named twice among those that are down", quote(network.link(link).id));
  }
  for (const RiskGroup& group : options.groups) {
    for (const LinkId link : group.links) {
      if (index(link) >= network.links().size())
        fail("group {} has a link that does not exist", quote(group.name));
    }
  }
}

/// The share of time for which each link is down; 0 without lengths.
std::vector<double> down_times(const Switching& switching, const AnalysisOptions& options) {
  std::vector<double> shares(switching.network().links().size());
  for (std::size_t link = 0; link < switching.link_km().size(); ++link) {
    const double down_over_up =
        options.cut_rate * switching.link_km()[link] / 1000 * options.repair_hours / hours_a_year;
    shares[link] = down_over_up / (1 + down_over_up);
  }
  return shares;
}

/// Fails every pair of links. Returns each demand's expected units down, by inclusion and exclusion up to
/// pairs.
std::vector<double> fail_pairs(const Network& network, const Outage& outage, const std::vector<double>& down,
                               Analysis& analysis) {
  constexpr std::size_t tasks = 16;  // fixed, so that sums do not depend on the threads
  const std::size_t links = down.size();
  double all_down = 0;
  for (const double share : down) all_down += share;
  analysis.pairs.resize(links * (links - 1) / 2);
  std::vector<std::vector<double>> expected(tasks, std::vector<double>(network.demands().size()));
  Workers(0).run(tasks, [&](int task) {
    const auto weigh = [&](std::initializer_list<LinkId> failed, double weight) {
      Units lost = 0;
      for (const auto& [demand, first, end] : outage.losses(failed)) {
        lost += end - first;
        expected[task][demand] += weight * static_cast<double>(end - first);
      }
      return lost;
    };
    for (std::size_t b = task; b < links; b += tasks) {
      weigh({link_at(b)}, down[b] * (1 - (all_down - down[b])));
      for (std::size_t a = 0; a < b; ++a) {
        const double each_order = down[a] * down[b] / 2;
        const Units lost = weigh({link_at(a), link_at(b)}, each_order);
        analysis.pairs[b * (b - 1) / 2 + a] = {link_at(a), link_at(b),
                                               std::max(lost, weigh({link_at(b), link_at(a)}, each_order))};
      }
    }
  });
  for (std::size_t task = 1; task < tasks; ++task) {
    std::transform(expected[0].begin(), expected[0].end(), expected[task].begin(), expected[0].begin(),
                   std::plus());
  }
  return expected[0];
}

std::vector<Analysis::Outlook> outlooks_of(const Switching& switching) {
  const auto& km = switching.link_km();
  const auto& demands = switching.network().demands();
  std::vector<Analysis::Outlook> outlooks;
  for (const double hops :
       longest_paths(switching, std::vector<double>(switching.network().links().size(), 1)))
    outlooks.push_back({static_cast<std::size_t>(hops)});
  if (km.empty()) return outlooks;
  const std::vector<double> longest = longest_paths(switching, km);
  for (std::size_t i = 0; i < demands.size(); ++i) {
    const double working = sum_along(demands[i].route_links, km);
    outlooks[i].working_km = working;
    outlooks[i].restored_km = longest[i];
    outlooks[i].added_delay_ms = (longest[i] - working) * ms_a_km;
    outlooks[i].worst_latency_ms = longest[i] * ms_a_km;
  }
  return outlooks;
}

/// For each demand.
std::vector<Units> units_lost(const Network& network, const Outage& outage, const std::vector<LinkId>& down) {
  std::vector<Units> lost(network.demands().size());
  for (const auto& [demand, first, end] : outage.losses(down)) lost[demand] += end - first;
  return lost;
}

Analysis::Maintenance maintenance_of(const Network& network, const Outage& outage, std::vector<LinkId> down) {
  Analysis::Maintenance result{down};
  const auto is_down = [&](LinkId link) { return std::ranges::count(result.down, link) > 0; };
  const std::vector<Units> lost = units_lost(network, outage, down);
  for (std::size_t i = 0; i < lost.size(); ++i) {
    const Demand& demand = network.demands()[i];
    if (lost[i] > 0) result.lost.push_back({i, lost[i]});
    if (lost[i] < demand.units && std::ranges::any_of(demand.route_links, is_down))
      result.switched.push_back({i, demand.units - lost[i]});
  }
  std::map<std::size_t, Analysis::Maintenance::Risk> risks;
  down.emplace_back();
  for (std::size_t link = 0; link < network.links().size(); ++link) {
    if (is_down(down.back() = link_at(link))) continue;
    const std::vector<Units> then_lost = units_lost(network, outage, down);
    for (std::size_t i = 0; i < lost.size(); ++i) {
      if (then_lost[i] <= lost[i]) continue;
      auto& risk = risks.try_emplace(i, Analysis::Maintenance::Risk{i}).first->second;
      risk.units = std::max(risk.units, then_lost[i] - lost[i]);
      risk.links.push_back(link_at(link));
    }
  }
  for (auto& [demand, risk] : risks) result.at_risk.push_back(std::move(risk));
  return result;
}

Analysis::GroupLoss fail_group(const Network& network, const Outage& outage, const RiskGroup& group) {
  const Failure failure = failure_of_group(network, group);
  Analysis::GroupLoss result{{group.name, failure.links}};
  for (const auto& [demand, first, end] : outage.losses(result.group.links)) {
    if (failure.has_end_of(network.demands()[demand])) continue;
    if (result.demands.empty() || result.demands.back().demand != demand)
      result.demands.push_back({demand, 0});
    result.demands.back().units += end - first;
    result.lost += end - first;
  }
  return result;
}

}  // namespace

Analysis analyze(const Design& design, const AnalysisOptions& options) {
  require_valid(design);
  return analysis_of(Switching(design), options);
}

Analysis analysis_of(const Switching& switching, const AnalysisOptions& options) {
  const Network& network = switching.network();
  check_analysis(network, options);
  const Outage outage(switching);
  Analysis analysis{options.cut_rate, options.repair_hours};
  analysis.demands = outlooks_of(switching);
  const auto units_down = fail_pairs(network, outage, down_times(switching, options), analysis);
  for (std::size_t i = 0; i < units_down.size(); ++i) {
    const Units units = network.demands()[i].units;
    analysis.units += units;
    if (switching.link_km().empty()) continue;
    analysis.demands[i].availability = std::clamp(1 - units_down[i] / static_cast<double>(units), 0.0, 1.0);
  }
  std::stable_sort(analysis.pairs.begin(), analysis.pairs.end(),
                   [](const auto& a, const auto& b) { return a.lost > b.lost; });
  double lost = 0;
  for (const auto& pair : analysis.pairs) lost += static_cast<double>(pair.lost);
  if (lost > 0)
    analysis.mean_survival =
        1 - lost / static_cast<double>(analysis.pairs.size()) / static_cast<double>(analysis.units);
  for (const RiskGroup& group :
       options.groups.empty() ? switching.restoration().constraints.srlg : options.groups)
    analysis.groups.push_back(fail_group(network, outage, group));
  if (!options.down.empty()) analysis.maintenance = maintenance_of(network, outage, options.down);
  return analysis;
}

}  // namespace pcycle
