#include "cycles/frontier/diagram.hpp"

#include <bit>
#include <map>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

namespace pcycle {
namespace {

using Symbol = PartialCycle::Symbol;

/// The pairs of slots that the rest of a cycle must connect, sorted, with a pair in each symbol.
/// It is no partial cycle, and only borrows that type's storage.
using Pairing = PartialCycle;
using Pairings = std::unordered_set<Pairing, PartialCycle::Hash>;

constexpr int states_per_clock_reading = 1024;

Symbol pair_of(int a, int b) { return static_cast<Symbol>(std::min(a, b) * Diagram::slots + std::max(a, b)); }

Symbol before(const PartialCycle& partial, int at) { return partial[(at == 0 ? partial.size() : at) - 1]; }
Symbol after(const PartialCycle& partial, int at) { return partial[at + 1 == partial.size() ? 0 : at + 1]; }

Pairing pairing_of(const PartialCycle& partial) {
  Pairing pairing;
  for (int at = 0; at < partial.size(); ++at) {
    if (partial[at] == PartialCycle::gap) pairing.push_back(pair_of(before(partial, at), after(partial, at)));
  }
  pairing.sort();
  return pairing;
}

/// Adds the pairing of `rest` and one more pair, unless a vertex would get three edges or a short
/// cycle would close.
void add_pairing(Pairing rest, int a, int b, Pairings& pairings) {
  const auto uses = [&](int slot) {
    int count = 0;
    for (const Symbol pair : rest)
      count +=
          static_cast<int>(pair / Diagram::slots == slot) + static_cast<int>(pair % Diagram::slots == slot);
    return count;
  };
  if (a == b ? rest.size() > 0 : uses(a) > 1 || uses(b) > 1) return;
  if (rest.size() > 1 && std::find(rest.begin(), rest.end(), pair_of(a, b)) != rest.end()) return;
  rest.push_back(pair_of(a, b));
  rest.sort();
  pairings.insert(rest);
}

/// What can be connected by the vertex in `slot` and those after it, given what those after it can.
void add_earlier_pairings(const Pairing& later, int slot, const std::vector<int>& earlier,
                          Pairings& pairings) {
  Pairing rest;
  std::vector<int> partners;
  for (const Symbol pair : later) {
    const int low = pair / Diagram::slots;
    const int high = pair % Diagram::slots;
    if (low == slot && high == slot) return;  // the cycle starts here
    if (low == slot || high == slot) {
      partners.push_back(low + high - slot);
    } else {
      rest.push_back(pair);
    }
  }
  if (partners.size() == 2) return add_pairing(rest, partners[0], partners[1], pairings);
  if (partners.empty()) pairings.insert(rest);
  for (const int a : earlier) {
    if (!partners.empty()) add_pairing(rest, a, partners[0], pairings);
    for (const int b : earlier) {
      if (partners.empty() && a < b) add_pairing(rest, a, b, pairings);
    }
  }
}

PartialCycle without_inner_vertices(const PartialCycle& partial) {
  PartialCycle ends;
  for (int at = 0; at < partial.size(); ++at) {
    if (partial[at] == PartialCycle::gap || before(partial, at) == PartialCycle::gap ||
        after(partial, at) == PartialCycle::gap)
      ends.push_back(partial[at]);
  }
  return ends;
}

/// The least of a partial cycle's readings, which `splice` is set to give.
PartialCycle least_reading(const PartialCycle& partial, Splice& splice) {
  if (partial.size() == 0) return partial;
  const Symbol least_slot = *std::min_element(partial.begin(), partial.end());
  std::optional<PartialCycle> least;
  std::int8_t gap = 0;
  for (int at = 0; at < partial.size(); ++at) {
    if (partial[at] != PartialCycle::gap) continue;
    for (const bool backwards : {false, true}) {
      if ((backwards ? before(partial, at) : after(partial, at)) != least_slot) continue;
      const PartialCycle reading = reread(partial, gap, backwards);
      if (least && !(reading < *least)) continue;
      least = reading;
      splice.start = gap;
      splice.backwards = backwards;
    }
    ++gap;
  }
  return least.value();
}

/// Builds one layer from the partial cycles of the layer before.
class LayerBuilder {
 public:
  LayerBuilder(Diagram::Layer& layer, const std::vector<int>& earlier, const Pairings& can_finish)
      : layer_(layer), can_finish_(can_finish) {
    for (const int slot : earlier) adjacent_.at(slot) = true;
    states_.emplace(PartialCycle{}, 0);
  }

  void expand(std::uint32_t from, const PartialCycle& partial) {
    follow(from, partial, {}, 0, 0);
    if (partial.size() == 0) follow(from, partial, {0}, 0, 0);
    std::int8_t gap = 0;
    for (int at = 0; at < partial.size(); ++at) {
      if (partial[at] != PartialCycle::gap) continue;
      const Symbol left = before(partial, at);
      const Symbol right = after(partial, at);
      follow(from, partial, {gap}, 0, 0);
      if (adjacent_[left]) follow(from, partial, {gap, true, false}, left, 0);
      // With one vertex so far, joining it on the right is the mirror image of joining it on the left.
      if (adjacent_[right] && left != right) follow(from, partial, {gap, false, true}, 0, right);
      if (adjacent_[left] && adjacent_[right] && left != right)
        follow(from, partial, {gap, true, true}, left, right);
      ++gap;
    }
  }

  [[nodiscard]] std::size_t arc_count() const { return arcs_.size(); }

  /// Groups the arcs by target, and returns the new partial cycles.
  std::vector<PartialCycle> finish() {
    std::stable_sort(arcs_.begin(), arcs_.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    layer_.first_arc.assign(partials_.size() + 1, 0);
    layer_.arcs.reserve(arcs_.size());
    for (const auto& [to, arc] : arcs_) {
      layer_.arcs.push_back(arc);
      if (to != closed) ++layer_.first_arc[to + 1];
    }
    std::partial_sum(layer_.first_arc.begin(), layer_.first_arc.end(), layer_.first_arc.begin());
    return std::move(partials_);
  }

 private:
  static constexpr std::uint32_t closed = ~0U;

  void follow(std::uint32_t from, const PartialCycle& partial, Splice splice, Symbol left, Symbol right) {
    std::uint32_t to = closed;
    const PartialCycle next = without_inner_vertices(entered(partial, splice, layer_.slot));
    if (next.size() > 0 || !splice.on_cycle()) {
      if (!can_finish_.contains(pairing_of(next))) return;
      const auto [state, fresh] = states_.try_emplace(least_reading(next, splice), partials_.size());
      if (fresh) partials_.push_back(state->first);
      to = state->second;
    }
    const auto [known, fresh] = splices_.try_emplace(splice, splices_.size());
    if (fresh) layer_.splices.push_back(splice);
    arcs_.push_back({to, {from, known->second, left, right}});
  }

  Diagram::Layer& layer_;
  const Pairings& can_finish_;
  std::array<bool, Diagram::slots> adjacent_{};
  std::unordered_map<PartialCycle, std::uint32_t, PartialCycle::Hash> states_;
  std::vector<PartialCycle> partials_{PartialCycle{}};
  std::map<Splice, std::uint16_t> splices_;
  std::vector<std::pair<std::uint32_t, Diagram::Arc>> arcs_;
};

/// Gives each layer its vertex and slot, and returns the slots of each layer's earlier neighbours.
std::vector<std::vector<int>> assign_slots(const Graph& graph, const VertexOrder& order, Diagram& diagram) {
  const auto neighbours = neighbours_in(graph);
  std::vector<std::vector<int>> earlier(order.vertices.size());
  std::vector<int> waiting(order.vertices.size());
  diagram.layers.resize(order.vertices.size());
  diagram.layer_of.assign(order.vertices.size(), graph.vertex_count());
  unsigned used = 1;
  for (int i = 0; i < graph.vertex_count(); ++i) {
    const int vertex = diagram.layers[i].vertex = order.vertices[i];
    diagram.layer_of[vertex] = i;
    diagram.layers[i].slot = std::countr_one(used);
    for (const int next : neighbours[vertex]) {
      if (diagram.layer_of[next] > i) {
        ++waiting[vertex];
        continue;
      }
      earlier[i].push_back(diagram.layers[diagram.layer_of[next]].slot);
      if (--waiting[next] == 0) used &= ~(1U << earlier[i].back());
    }
    if (waiting[vertex] > 0) used |= 1U << diagram.layers[i].slot;
  }
  return earlier;
}

double count_cycles(const Diagram& diagram) {
  double cycles = 0;
  std::vector<double> paths{1};
  for (const Diagram::Layer& layer : diagram.layers) {
    std::vector<double> longer(layer.states() + 1);
    for (std::size_t arc = 0, state = 0; arc < layer.arcs.size(); ++arc) {
      while (state + 1 < longer.size() && arc >= layer.first_arc[state + 1]) ++state;
      longer[state] += paths[layer.arcs[arc].from];
    }
    cycles += longer.back();
    paths = std::move(longer);
  }
  return cycles;
}

}  // namespace

std::optional<Diagram> build_diagram(const Graph& graph, const VertexOrder& order, double most_arcs,
                                     const Deadline& deadline) {
  Diagram diagram;
  const auto earlier = assign_slots(graph, order, diagram);
  int steps = 0;
  const auto give_up = [&](double size) {
    return size > most_arcs || (++steps % states_per_clock_reading == 0 && deadline.passed());
  };

  // First, backwards, what the vertices after each layer can connect, so that no state is a dead end.
  std::vector<Pairings> can_finish(diagram.layers.size());
  can_finish.back().insert(Pairing{});
  constexpr double arcs_a_pairing = 2;  // seldom fewer, so a hopeless build is given up early
  double pairings = 0;
  for (std::size_t i = can_finish.size() - 1; i > 0; pairings += size_of(can_finish[--i])) {
    for (const Pairing& later : can_finish[i]) {
      add_earlier_pairings(later, diagram.layers[i].slot, earlier[i], can_finish[i - 1]);
      if (give_up(arcs_a_pairing * (pairings + size_of(can_finish[i - 1])))) return std::nullopt;
    }
  }

  std::vector<PartialCycle> partials{PartialCycle{}};
  for (std::size_t i = 0; i < can_finish.size(); ++i) {
    const Pairings allowed = std::move(can_finish[i]);
    LayerBuilder builder(diagram.layers[i], earlier[i], allowed);
    for (std::uint32_t state = 0; state < partials.size(); ++state) {
      builder.expand(state, partials[state]);
      if (give_up(diagram.arc_count + static_cast<double>(builder.arc_count()))) return std::nullopt;
    }
    diagram.arc_count += static_cast<double>(builder.arc_count());
    partials = builder.finish();
  }
  diagram.cycle_count = count_cycles(diagram);
  return diagram;
}

}  // namespace pcycle
