// The switching plan of a design under `segment` or `path`.

#include <array>
#include <map>

#include "base/containers.hpp"
#include "restoration/switching.hpp"

namespace pcycle {
namespace {

/// For each demand, the failures that cut its route, but for those of its ends. They count as in a `Backup`.
std::vector<std::vector<std::size_t>> failures_of_demands(const Design& design) {
  const Network& network = design.network;
  const std::size_t links = network.links().size();
  std::vector<std::vector<std::size_t>> of_link(links);
  for (std::size_t group = 0; group < design.failures.size(); ++group) {
    for (const LinkId link : design.failures[group].links)
      of_link[index(link)].push_back(links + network.nodes().size() + group);
  }
  std::vector<std::vector<std::size_t>> all;
  for (const Demand& demand : network.demands()) {
    std::vector<std::size_t>& failures = all.emplace_back();
    for (std::size_t i = 0; i < demand.route_links.size(); ++i) {
      const std::size_t link = index(demand.route_links[i]);
      failures.push_back(link);
      if (i > 0) failures.push_back(links + index(demand.route[i]));
      failures.insert(failures.end(), of_link[link].begin(), of_link[link].end());
    }
    sort_unique(failures);
  }
  return all;
}

}  // namespace

void Switching::follow_backups(const Design& design) {
  multiple.resize(design.failures.size());
  const std::size_t singles = links.size() + nodes.size();
  const auto response_to = [&](std::size_t failure) -> Response& {
    if (failure < links.size()) return links[failure];
    return failure < singles ? nodes[failure - links.size()] : multiple[failure - singles];
  };
  const auto cut_by = failures_of_demands(design);
  std::vector<std::map<std::size_t, Units>> served(cut_by.size());  // for each demand, by failure
  std::map<std::array<std::size_t, 4>, std::size_t> places;         // of the restorations in their responses
  for (std::size_t cycle = 0; cycle < design.cycles.size(); ++cycle) {
    for (const auto& [demand, bypass, first_copy, copies, planned_for] : design.cycles[cycle].backups) {
      const Restoration arc = arc_between(design, cycle, bypass, link_km);
      for (const std::size_t failure : planned_for ? std::vector{*planned_for} : cut_by[demand]) {
        if (failure >= singles) {
          const auto along = links_along(design, arc);
          const auto& down = design.failures[failure - singles].links;
          if (std::find_first_of(along.begin(), along.end(), down.begin(), down.end()) != along.end())
            continue;
        }
        auto& all = response_to(failure).restorations;
        const auto [place, fresh] = places.try_emplace({failure, cycle, arc.start, arc.hops}, all.size());
        if (fresh) all.push_back(arc);
        Units& first_unit = served[demand][failure];
        const Units units = design.network.demands()[demand].units;
        // Only a group can cut a unit twice. Otherwise copies beyond the demand's units are idle.
        const Units riding = failure < singles ? std::min(copies, units - first_unit) : copies;
        if (riding > 0) all[place->second].rides.push_back({demand, first_unit % units, first_copy, riding});
        first_unit += riding;
      }
    }
  }
  for (std::size_t demand = 0; demand < cut_by.size(); ++demand) {
    for (const std::size_t failure : cut_by[demand]) {
      const Units units = design.network.demands()[demand].units;
      if (const Units done = served[demand][failure]; done < units)
        response_to(failure).lost.push_back({demand, done, 0, units - done});
    }
  }
  for (std::size_t failure = 0; failure < singles + multiple.size(); ++failure)
    std::erase_if(response_to(failure).restorations,
                  [](const Restoration& arc) { return arc.rides.empty(); });
}

}  // namespace pcycle
