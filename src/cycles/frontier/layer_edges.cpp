#include "cycles/frontier/layer_edges.hpp"

#include <utility>

namespace pcycle {
namespace {

/// What each slot's vertex can still earn from its edges to later layers.
std::array<double, Diagram::slots> rewards_to_come(const Diagram& diagram, int layer,
                                                   const CycleObjective& objective) {
  std::array<double, Diagram::slots> sums{};
  std::array<bool, Diagram::slots> seen{};
  for (int earlier = layer; earlier >= 0; --earlier) {
    const Diagram::Layer& holder = diagram.layers[earlier];
    if (holder.slot == 0 || std::exchange(seen.at(holder.slot), true)) continue;
    for (const auto [to, edge] : objective.graph().arcs[holder.vertex]) {
      if (diagram.layer_of[to] > layer) sums.at(holder.slot) += objective.reward(edge);
    }
  }
  return sums;
}

}  // namespace

std::optional<LayerEdges> LayerEdges::of(const Diagram& diagram, int layer, const CycleObjective& objective,
                                         double markup) {
  const Graph& graph = objective.graph();
  LayerEdges made;
  made.edge.fill(-1);
  std::array<double, Diagram::slots> rewards{};
  for (const bool obstacles : {false, true}) {
    for (const auto [to, id] : graph.arcs[diagram.layers[layer].vertex]) {
      if (diagram.layer_of[to] > layer || objective.terms_at(graph.element_of(id)).empty() == obstacles)
        continue;
      int side = diagram.layers[diagram.layer_of[to]].slot;
      rewards.at(side) += objective.reward(id);
      if (obstacles && made.edge.at(side) >= 0) {
        if (made.sides == most_sides) return std::nullopt;
        made.slot.at(made.sides) = side;
        side = made.sides++;
      }
      const double share = graph.edges[id].extent.length / std::max(graph.limit.length, 1.0);
      const auto counted = static_cast<std::uint32_t>(std::min(share * (1 - 1e-12), 1.5) * full_length);
      made.length.at(side) = made.edge.at(side) < 0 ? counted : std::min(made.length.at(side), counted);
      const double price = markup * graph.edges[id].cost + objective.forfeit(id);
      const double high = price + surcharge * graph.edges[id].cost;
      made.high_charge.at(side) = made.edge.at(side) < 0 ? high : std::min(made.high_charge.at(side), high);
      if (made.edge.at(side) >= 0 && price >= made.charge.at(side)) continue;
      made.edge.at(side) = id;
      made.charge.at(side) = price;
    }
  }
  const auto later = rewards_to_come(diagram, layer, objective);
  for (int place = 1; place < Diagram::slots; ++place)
    made.still_rewarding |= later.at(place) > 0 ? 1U << place : 0;
  made.reward = SlotSums(rewards);
  made.to_come = SlotSums(later);
  return made;
}

Diagram::Layer LayerEdges::with_all_sides(const Diagram::Layer& layer) const {
  std::array<std::vector<std::uint8_t>, Diagram::slots> sides_of;
  for (int side = 0; side < sides; ++side)
    sides_of.at(side < Diagram::slots ? side : slot.at(side)).push_back(side);
  Diagram::Layer wider{layer.vertex, layer.slot, layer.splices, {}, {}, layer.holes};
  for (int state = 0; state <= layer.states(); ++state) {
    wider.first_arc.push_back(size_of(wider.arcs));
    for (const Diagram::Arc arc : layer.arcs_into(state)) {
      for (const std::uint8_t left : sides_of.at(arc.left)) {
        for (const std::uint8_t right : sides_of.at(arc.right))
          wider.arcs.push_back({arc.from, arc.splice, left, right});
      }
    }
  }
  return wider;
}

}  // namespace pcycle
