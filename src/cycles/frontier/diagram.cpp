#include "cycles/frontier/diagram.hpp"

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <bit>
#include <numeric>
#include <utility>

#include "cycles/frontier/pairing.hpp"

namespace pcycle {
namespace {

using Symbol = PartialCycle::Symbol;

// They hold millions of keys, for which the standard's tables take several times as long.
using PairingSet = tsl::robin_set<Bits, RangeHash>;
using StateNumbers = tsl::robin_map<Bits, std::uint32_t, RangeHash>;

constexpr int states_a_task = 512;

Symbol before(const PartialCycle& partial, int at) { return partial[(at == 0 ? partial.size() : at) - 1]; }
Symbol after(const PartialCycle& partial, int at) { return partial[at + 1 == partial.size() ? 0 : at + 1]; }

Pairing pairing_of(const PartialCycle& partial) {
  Pairing pairing;
  for (int at = 0; at < partial.size(); ++at) {
    if (partial[at] == PartialCycle::hole) pairing.join(before(partial, at), after(partial, at));
  }
  return pairing;
}

/// Four bits for each slot or hole.
Bits packed(const PartialCycle& partial) {
  Bits bits{};
  for (int at = 0; at < partial.size(); ++at)
    bits[at / 16] |= std::uint64_t{partial[at] & 15U} << (4 * (at % 16));
  return bits;
}

PartialCycle unpacked(Bits bits) {
  PartialCycle partial;
  for (std::uint64_t rest : bits) {
    for (; rest != 0; rest >>= 4U) partial.push_back((rest & 15U) == 15 ? PartialCycle::hole : rest & 15U);
  }
  return partial;
}

PartialCycle without_inner_vertices(const PartialCycle& partial) {
  PartialCycle ends;
  for (int at = 0; at < partial.size(); ++at) {
    if (partial[at] == PartialCycle::hole || before(partial, at) == PartialCycle::hole ||
        after(partial, at) == PartialCycle::hole)
      ends.push_back(partial[at]);
  }
  return ends;
}

/// The least of a partial cycle's readings, which `splice` is set to give.
PartialCycle least_reading(const PartialCycle& partial, Splice& splice) {
  if (partial.size() == 0) return partial;
  const Symbol least_slot = *std::min_element(partial.begin(), partial.end());
  std::optional<PartialCycle> least;
  std::int8_t hole = 0;
  for (int at = 0; at < partial.size(); ++at) {
    if (partial[at] != PartialCycle::hole) continue;
    for (const bool backwards : {false, true}) {
      if ((backwards ? before(partial, at) : after(partial, at)) != least_slot) continue;
      const PartialCycle reading = reread(partial, hole, backwards);
      if (least && !(reading < *least)) continue;
      least = reading;
      splice.start = hole;
      splice.backwards = backwards;
    }
    ++hole;
  }
  return least.value();
}

/// An arc whose target and splice have no numbers yet.
struct Step {
  Bits to;
  std::uint32_t from;
  Splice splice;
  Symbol left;
  Symbol right;
};

/// Builds one layer from the states of the layer before.
class LayerBuilder {
 public:
  LayerBuilder(Diagram::Layer& layer, const std::vector<int>& earlier, const std::vector<Bits>& can_finish)
      : layer_(layer), can_finish_(can_finish.begin(), can_finish.end(), 2 * can_finish.size()) {
    for (const int slot : earlier) adjacent_.at(slot) = true;
    number_of({});
    splice_numbers_.fill(-1);
  }

  /// Safe on any thread.
  void expand(std::uint32_t from, const PartialCycle& partial, std::vector<Step>& steps) const {
    const auto follow = [&](Splice splice, Symbol left, Symbol right) {
      const PartialCycle next = without_inner_vertices(entered(partial, splice, layer_.slot));
      if (next.size() > 0 && !can_finish_.contains(pairing_of(next).bits())) return;
      const Bits to = packed(least_reading(next, splice));
      steps.push_back({to, from, splice, left, right});
    };
    follow({}, 0, 0);
    if (partial.size() == 0) follow({0}, 0, 0);
    std::int8_t hole = 0;
    for (int at = 0; at < partial.size(); ++at) {
      if (partial[at] != PartialCycle::hole) continue;
      const Symbol left = before(partial, at);
      const Symbol right = after(partial, at);
      follow({hole}, 0, 0);
      if (adjacent_[left]) follow({hole, true, false}, left, 0);
      // With one vertex so far, joining it on the right is the mirror image of joining it on the left.
      if (adjacent_[right] && left != right) follow({hole, false, true}, 0, right);
      if (adjacent_[left] && adjacent_[right] && left != right) follow({hole, true, true}, left, right);
      ++hole;
    }
  }

  void add(const Step& step) {
    const Splice how = step.splice;
    const bool closes = how.on_cycle() && step.to == Bits{};
    int& number = splice_numbers_.at(how.number());
    if (number < 0) {
      number = size_of(layer_.splices);
      layer_.splices.push_back(how);
    }
    arcs_.push_back({closes ? closed : number_of(step.to),
                     {step.from, static_cast<std::uint16_t>(number), step.left, step.right}});
  }

  /// Groups the arcs by target, and returns the new states.
  std::vector<Bits> finish() {
    const std::size_t count = states_.size();
    std::vector<std::uint32_t>& first = layer_.first_arc;
    first.assign(count + 1, 0);
    for (const auto& [to, arc] : arcs_) {
      if (to != closed) ++first[to + 1];
    }
    std::partial_sum(first.begin(), first.end(), first.begin());
    std::vector<std::uint32_t> next = first;
    layer_.arcs.resize(arcs_.size());
    for (const auto& [to, arc] : arcs_) layer_.arcs[next[to == closed ? count : to]++] = arc;
    for (const Bits state : states_) layer_.holes.push_back(unpacked(state).holes());
    return states_;
  }

 private:
  static constexpr std::uint32_t closed = ~0U;

  std::uint32_t number_of(Bits state) {
    const auto [known, is_new] = numbers_.try_emplace(state, size_of(states_));
    if (is_new) states_.push_back(state);
    return known->second;
  }

  Diagram::Layer& layer_;
  PairingSet can_finish_;
  std::array<bool, Diagram::slots> adjacent_{};
  std::vector<Bits> states_;
  StateNumbers numbers_;
  std::array<int, Splice::numbers> splice_numbers_{};
  std::vector<std::pair<std::uint32_t, Diagram::Arc>> arcs_;
};

/// What `expand(place, found)` finds for each of `count` places, in order, in parts that the threads share.
/// Some are missing once the deadline has passed.
template <class Found, class Expand>
std::vector<std::vector<Found>> expand_all(int count, const Workers& workers, const Deadline& deadline,
                                           const Expand& expand) {
  std::vector<std::vector<Found>> parts((count + states_a_task - 1) / states_a_task);
  workers.run(size_of(parts), [&](int part) {
    if (deadline.passed()) return;
    std::vector<Found> found;
    for (int i = part * states_a_task; i < std::min(count, (part + 1) * states_a_task); ++i) expand(i, found);
    parts[part] = std::move(found);
  });
  return parts;
}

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
    for (int state = 0; state <= layer.states(); ++state) {
      for (const Diagram::Arc arc : layer.arcs_into(state)) longer[state] += paths[arc.from];
    }
    cycles += longer.back();
    paths = std::move(longer);
  }
  return cycles;
}

}  // namespace

std::optional<Diagram> build_diagram(const Graph& graph, const VertexOrder& order, double most_arcs,
                                     const Workers& workers, const Deadline& deadline) {
  if (order.width > Diagram::widest) return std::nullopt;
  Diagram diagram;
  const auto earlier = assign_slots(graph, order, diagram);

  // First, backwards, what the vertices after each layer can connect, so that no state is a dead end.
  std::vector<std::vector<Bits>> can_finish(diagram.layers.size());
  can_finish.back().emplace_back();
  double pairings = 0;
  for (std::size_t i = can_finish.size() - 1; i > 0; pairings += size_of(can_finish[--i])) {
    if (pairings > most_arcs || deadline.passed()) return std::nullopt;
    const auto& later = can_finish[i];
    const auto expand = [&](int at, std::vector<Bits>& found) {
      add_earlier_pairings(Pairing(later[at]), diagram.layers[i].slot, earlier[i], found);
    };
    PairingSet distinct(2 * later.size());
    for (const auto& part : expand_all<Bits>(size_of(later), workers, deadline, expand)) {
      for (const Bits pairing : part) distinct.insert(pairing);
    }
    can_finish[i - 1].assign(distinct.begin(), distinct.end());
  }

  std::vector<Bits> states(1);
  for (std::size_t i = 0; i < can_finish.size(); ++i) {
    if (diagram.arc_count > most_arcs || deadline.passed()) return std::nullopt;
    LayerBuilder builder(diagram.layers[i], earlier[i], std::exchange(can_finish[i], {}));
    const auto expand = [&](int state, std::vector<Step>& steps) {
      builder.expand(state, unpacked(states[state]), steps);
    };
    for (const auto& part : expand_all<Step>(size_of(states), workers, deadline, expand)) {
      for (const Step& step : part) builder.add(step);
    }
    states = builder.finish();
    diagram.arc_count += size_of(diagram.layers[i].arcs);
  }
  if (deadline.passed()) return std::nullopt;
  diagram.cycle_count = count_cycles(diagram);
  return diagram;
}

}  // namespace pcycle
