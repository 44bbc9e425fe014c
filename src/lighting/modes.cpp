#include "lighting/modes.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "network/ids.hpp"
#include "network/node_labels.hpp"

namespace pcycle {

ModeChooser::ModeChooser(const Design& design)
    : network_(design.network),
      equipment_(design.constraints.equipment.value()),
      lengths_(link_lengths(network_)) {}

/// A shortest path along the links, whose steps are stretches.
std::vector<Lightpath::Stretch> ModeChooser::stretches(NodeId start, const std::vector<LinkId>& links,
                                                       const Demand& demand, Units widest,
                                                       const Toll& toll) const {
  struct Step {
    std::tuple<double, Units, double> cost{any_length, 0, 0};
    std::size_t from = 0;
    Carriers carriers{};
    Units slots = 0;
  };
  std::vector<NodeId> nodes{start};
  for (const LinkId link : links) nodes.push_back(other_end(network_.link(link), nodes.back()));
  std::vector<Step> best(nodes.size());
  best.front().cost = {0, 0, 0};
  for (std::size_t to = 1; to < nodes.size(); ++to) {
    for (std::size_t type = 0; type < equipment_.transponders.size(); ++type) {
      const Transponder& transponder = equipment_.transponders[type];
      for (std::size_t place = 0; place < transponder.modes.size(); ++place) {
        const Mode& mode = transponder.modes[place];
        const Carriers carriers{type, place, carriers_for(demand.service.gbps.value(), mode)};
        const Units slots = slots_of(equipment_, mode, carriers.count);
        Length left = std::round(mode.reach_km * one_km);
        for (std::size_t from = to;
             slots <= widest && from-- > 0 && (left -= lengths_[index(links[from])]) >= 0;) {
          auto cost = best[from].cost;
          std::get<0>(cost) += toll(nodes[from], carriers) + toll(nodes[to], carriers);
          std::get<1>(cost) += slots * static_cast<Units>(to - from);
          std::get<2>(cost) += transponder.price.value_or(0) * static_cast<double>(carriers.count);
          if (cost < best[to].cost) best[to] = {cost, from, carriers, slots};
        }
      }
    }
    if (best[to].slots > 0) continue;
    const Link& link = network_.link(links[to - 1]);
    fail(
        "link {} from {} to {} is {:g} km long, and no mode carries {} that far; add a mode with more reach, "
        "or split the link at a node that can regenerate",
        quote(link.id), quoted_label(network_, link.source), quoted_label(network_, link.target),
        lengths_[index(links[to - 1])] / one_km, name_of(network_, demand));
  }
  std::vector<Lightpath::Stretch> found;
  for (std::size_t to = links.size(); to > 0; to = best[to].from) {
    const std::span along = std::span(links).subspan(best[to].from, to - best[to].from);
    found.push_back({{along.begin(), along.end()}, best[to].carriers, {1, static_cast<int>(best[to].slots)}});
  }
  std::ranges::reverse(found);
  return found;
}

}  // namespace pcycle
