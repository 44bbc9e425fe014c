#include "cycles/frontier/subdiagram.hpp"

namespace pcycle {
namespace {

constexpr std::uint32_t no_state = ~0U;

/// Copies the arcs that `keeps` takes, with their sources numbered as in `numbers`, and the states that they
/// lead to. `numbers` is then that of these states.
template <class Keeps>
Diagram::Layer thinned(const Diagram::Layer& layer, std::vector<std::uint32_t>& numbers, const Keeps& keeps) {
  Diagram::Layer thin{layer.vertex, layer.slot, layer.splices, {}, {0}, {}};
  std::vector<std::uint32_t> later(layer.states(), no_state);
  for (int state = 0; state <= layer.states(); ++state) {
    for (Diagram::Arc arc : layer.arcs_into(state)) {
      arc.from = numbers[arc.from];
      if (arc.from != no_state && keeps(arc, state)) thin.arcs.push_back(arc);
    }
    if (state == layer.states() || thin.arcs.size() == thin.first_arc.back()) continue;
    later[state] = thin.states();
    thin.first_arc.push_back(size_of(thin.arcs));
    thin.holes.push_back(layer.holes[state]);
  }
  numbers = std::move(later);
  return thin;
}

void drop_dead_ends(Diagram& diagram) {
  // The empty partial cycle stays, and so does the place after the last state, where cycles close.
  std::vector<std::vector<bool>> can_finish;
  for (const Diagram::Layer& layer : diagram.layers) {
    can_finish.emplace_back(layer.states() + 1);
    can_finish.back().front() = can_finish.back().back() = true;
  }
  for (int i = size_of(diagram.layers) - 1; i > 0; --i) {
    for (int state = 0; state < size_of(can_finish[i]); ++state) {
      if (!can_finish[i][state]) continue;
      for (const Diagram::Arc arc : diagram.layers[i].arcs_into(state)) can_finish[i - 1][arc.from] = true;
    }
  }
  std::vector<std::uint32_t> numbers{0};
  for (int i = 0; i < size_of(diagram.layers); ++i) {
    diagram.layers[i] =
        thinned(diagram.layers[i], numbers, [&](Diagram::Arc, int state) { return can_finish[i][state]; });
    diagram.arc_count += size_of(diagram.layers[i].arcs);
  }
}

}  // namespace

Diagram subdiagram(const Diagram& diagram, const Graph& graph, const std::vector<bool>& allowed) {
  Diagram part{{}, diagram.layer_of};
  std::vector<std::uint32_t> numbers{0};
  for (const Diagram::Layer& layer : diagram.layers) {
    std::array<bool, Diagram::slots> is_open{true};
    for (const auto [to, edge] : graph.arcs[layer.vertex]) {
      if (allowed[edge] && diagram.layer_of[to] < diagram.layer_of[layer.vertex])
        is_open.at(diagram.layers[diagram.layer_of[to]].slot) = true;
    }
    part.layers.push_back(thinned(
        layer, numbers, [&](Diagram::Arc arc, int) { return is_open[arc.left] && is_open[arc.right]; }));
  }
  drop_dead_ends(part);
  return part;
}

}  // namespace pcycle
