#include "packing/stock.hpp"

namespace pcycle {

MeasuredCycle::MeasuredCycle(const Network& network, const std::vector<Length>& lengths,
                             const Structure& cycle)
    : nodes_(cycle.nodes),
      links_(cycle.links),
      node_places_(network.nodes().size(), -1),
      link_places_(network.links().size(), -1) {
  for (int place = 0; place < size(); ++place) {
    node_places_[index(nodes_[place])] = link_places_[index(links_[place])] = place;
    milestones_.push_back(milestones_.back() + lengths[index(links_[place])]);
    cost_ += network.link(links_[place]).cost.value();
  }
}

std::array<MeasuredCycle::MeasuredArc, 2> MeasuredCycle::arcs_for(const Scenario::Crossing& crossing) const {
  const int a = node_places_[index(crossing.ends.first)];
  const int b = node_places_[index(crossing.ends.second)];
  if (a < 0 || b < 0) return {};
  const auto [low, high] = std::minmax(a, b);
  const Length inner = milestones_[high] - milestones_[low];
  std::array<MeasuredArc, 2> arcs{
      {{low, high - low, inner}, {high, size() - high + low, milestones_.back() - inner}}};
  for (const LinkId link : crossing.down) {
    if (const int place = link_places_[index(link)]; place >= 0)
      arcs[place >= low && place < high ? 0 : 1].length = any_length;
  }
  return arcs;
}

}  // namespace pcycle
