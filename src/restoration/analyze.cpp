#include "pcycle/analyze.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/workers.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "restoration/analysis.hpp"
#include "restoration/outage.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

/// Light in fibre with a group index of 1.468.
constexpr double ms_a_km = 0.0049;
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

/// What an arc adds to a route, in place of the stretch between two of its places.
struct Diversion {
  std::size_t demand;
  std::pair<std::size_t, std::size_t> span;
  double added;
};

/// Raises each demand's figure in `most` to what its diversions under one failure add, where a unit may take
/// any that do not overlap.
void note_longest(std::vector<Diversion>& diversions, std::vector<double>& most) {
  std::sort(diversions.begin(), diversions.end(), [](const Diversion& a, const Diversion& b) {
    return std::tie(a.demand, a.span) < std::tie(b.demand, b.span);
  });
  for (auto last = diversions.begin(); last != diversions.end(); ++last) {
    double before = 0;
    for (auto other = std::make_reverse_iterator(last);
         other != diversions.rend() && other->demand == last->demand; ++other)
      before = other->span.second <= last->span.first ? std::max(before, other->added) : before;
    most[last->demand] = std::max(most[last->demand], last->added += before);
  }
}

/// A restored demand keeps its route but for the part between the two nodes that switch.
std::vector<Analysis::Outlook> longest_paths(const Switching& switching) {
  const auto& km = switching.link_km();
  const auto& demands = switching.network().demands();
  std::vector<double> more_hops(demands.size());
  std::vector<double> more_km(demands.size());
  switching.for_each_response([&](const Response& response) {
    std::vector<Diversion> in_hops;
    std::vector<Diversion> in_km;
    for (const LoadedArc& loaded : response.arcs) {
      const double arc_km = switching.km_of(loaded.structure, loaded.arc);
      for (const Ride& ride : loaded.rides) {
        const auto span = switching.span_of(loaded, ride.demand);
        in_hops.push_back(
            {ride.demand, span,
             static_cast<double>(loaded.arc.hops) - static_cast<double>(span.second - span.first)});
        in_km.push_back({ride.demand, span, arc_km});
        for (std::size_t hop = span.first; !km.empty() && hop < span.second; ++hop)
          in_km.back().added -= km[index(demands[ride.demand].route_links[hop])];
      }
    }
    note_longest(in_hops, more_hops);
    note_longest(in_km, more_km);
  });
  std::vector<Analysis::Outlook> outlooks;
  for (std::size_t i = 0; i < demands.size(); ++i) {
    auto& outlook = outlooks.emplace_back(
        Analysis::Outlook{demands[i].route_links.size() + static_cast<std::size_t>(more_hops[i])});
    if (km.empty()) continue;
    outlook.working_km = sum_along(demands[i].route_links, km);
    outlook.restored_km = *outlook.working_km + more_km[i];
    outlook.added_delay_ms = more_km[i] * ms_a_km;
  }
  return outlooks;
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
  analysis.demands = longest_paths(switching);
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
  return analysis;
}

}  // namespace pcycle
