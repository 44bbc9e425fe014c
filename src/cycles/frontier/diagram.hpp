#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "cycles/frontier/partial_cycle.hpp"
#include "cycles/frontier/vertex_order.hpp"

namespace pcycle {

/// A layered graph whose paths are the cycles of three or more vertices, parallel edges taken as one.
/// Each layer decides one vertex. A state is a partial cycle on the frontier vertices beside a hole, so it
/// fixes the order in which the cycle will join up its pieces; that is what lets a frontier search value
/// bypasses. It does not depend on prices, and is built once.
struct Diagram {
  /// A frontier vertex holds a slot from 1 to `slots - 2`. Number 0 is "none", and the last stands for a
  /// hole.
  static constexpr int slots = 16;
  /// A vertex takes its slot before any is freed.
  static constexpr int widest = slots - 3;

  struct Arc {
    std::uint32_t from;    ///< a state of the layer before
    std::uint16_t splice;  ///< in this layer's `splices`
    std::uint8_t left;     ///< the slots that the vertex takes an edge to
    std::uint8_t right;
  };

  struct Layer {
    int vertex = 0;
    int slot = 0;
    std::vector<Splice> splices;
    /// The arcs into state `s` are `first_arc[s]` to `first_arc[s + 1]`. Those after the last state's
    /// close a cycle. State 0 is the empty partial cycle.
    std::vector<Arc> arcs;
    std::vector<std::uint32_t> first_arc;
    std::vector<std::uint8_t> holes;  ///< of each state

    [[nodiscard]] int states() const { return size_of(first_arc) - 1; }
    /// For `states()`, those that close a cycle.
    [[nodiscard]] std::span<const Arc> arcs_into(int state) const {
      return {arcs.data() + first_arc[state],
              arcs.data() + (state < states() ? first_arc[state + 1] : arcs.size())};
    }
  };

  std::vector<Layer> layers;
  std::vector<int> layer_of;  ///< each vertex
  double arc_count = 0;
  /// Counts most cycles once, and some twice.
  double cycle_count = 0;
};

/// Nothing if it would be too wide or have more than `most_arcs`, or time runs out.
std::optional<Diagram> build_diagram(const Graph& graph, const VertexOrder& order, double most_arcs,
                                     const Workers& workers, const Deadline& deadline);

}  // namespace pcycle
