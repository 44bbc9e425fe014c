#include "problem/flexible.hpp"

#include <numeric>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "network/demands.hpp"
#include "network/geography.hpp"
#include "network/loads.hpp"

namespace pcycle {

Network as_lightpaths(const Network& network) {
  std::vector<Demand> demands = network.demands();
  for (Demand& demand : demands) {
    demand.service.gbps =
        demand.service.gbps.value_or(usual_channel_gbits * static_cast<double>(demand.units));
    demand.service.whole = true;
    demand.units = 2;  // so that it stays together when routes are kept
  }
  return with_demands(network, std::move(demands));
}

void size_lightpaths(Problem& problem) {
  const Network& network = problem.network;
  const Equipment& equipment = problem.constraints.equipment.value();
  std::vector<LinkId> links;
  for (const Link& link : network.links()) {
    if (!length_km(network, link))
      fail("link {} has no length, which a flexible grid needs; give it length_km, or its nodes lon and lat",
           quote(link.id));
    links.push_back(link_at(links.size()));
  }
  const std::vector<Length> lengths = link_lengths(network);
  std::vector<Length> longest = lengths;
  std::ranges::sort(longest, std::greater());
  longest.resize(std::min(longest.size(), network.nodes().size() - 1));
  problem.longest_arc = std::accumulate(longest.begin(), longest.end(), 0.0);
  const int slots = slots_in_fibre(equipment.line);
  problem.widest_band = widest_room(reserved_on(network, links, slots));

  std::vector<Demand> demands = network.demands();
  for (Demand& demand : demands) {
    const Ladder ladder = ladder_of(problem, demand);
    demand.units = ladder.slots_on(sum_along(demand.route_links, lengths));
    const Units most = is_protected(demand) ? ladder.steps().back().slots : demand.units;
    if (most > slots)
      fail("{}: {:g} Gbit/s take {} slots on a long path, and a fibre has {}; split it into several services",
           name_of(network, demand), demand.service.gbps.value_or(0), most, slots);
    // Links that reserve different slots may have none in common, though those of one cycle do.
    problem.widest_band = std::max(problem.widest_band, most);
  }
  for (std::size_t i = 0; i < problem.kept_places.size(); ++i)
    problem.kept_routes[i].units = demands[problem.kept_places[i]].units;
  problem.network = with_demands(network, std::move(demands));
}

Ladder ladder_of(const Problem& problem, const Demand& demand, Length longest) {
  if (!is_flexible(problem.constraints)) return {};
  return {problem.constraints.equipment.value(), demand.service.gbps.value(),
          std::min({longest, problem.longest_arc, longest_allowed(demand)})};
}

Problem with_fixed_widths(const Problem& problem, const std::vector<Units>& widths, const Workers& workers) {
  std::vector<Demand> demands = problem.network.demands();
  std::vector<Link> links = problem.network.links();
  std::vector<Units> added(links.size());
  for (std::size_t i = 0; i < demands.size(); ++i) {
    for (const LinkId link : demands[i].route_links) added[index(link)] += widths[i] - demands[i].units;
    demands[i].units = widths[i];
  }
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (auto& capacity = links[i].capacity) capacity = std::max<Units>(0, *capacity + added[i]);
  }
  Problem fixed = problem;
  fixed.constraints.grid = Grid::fixed;
  fixed.network =
      Network(problem.network.name(), problem.network.nodes(), std::move(links), std::move(demands));
  for (Structure& cycle : fixed.kept_cycles) cycle.reroutes.clear();
  survey_damage(fixed, workers);
  return fixed;
}

void part_bands(Structure& cycle) {
  std::vector<bool> is_spanned(cycle.copies + 1);
  Units widest = 1;
  for (const Reroute& each : cycle.reroutes) {
    std::fill_n(is_spanned.begin() + each.first_copy + 1, each.copies - 1, true);
    widest = std::max(widest, each.copies);
  }
  std::vector<Units> ends;
  Units last = 0;
  for (const Units end : cycle.band_ends) {
    for (Units at = last + widest; end > cycle.kept && at + widest <= end; ++at) {
      if (!is_spanned[at] && at - last >= widest) ends.push_back(last = at);
    }
    ends.push_back(last = end);
  }
  cycle.band_ends = std::move(ends);
}

}  // namespace pcycle
