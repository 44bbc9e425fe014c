#pragma once

#include <cstdint>
#include <vector>

namespace pcycle {

/// A part-built cycle, but for the states of its open terms.
struct Label {
  /// No less than that of any part-built cycle that it stands for.
  double profit;
  /// The same at a markup that is higher by `LayerEdges::surcharge`.
  double low_profit;
  std::uint16_t present;  ///< a bit for each slot whose vertex is on the cycle and still has rewards to give
  std::uint16_t holes : 4;
  std::uint16_t hops : 12;  ///< 0 without a limit on them
  std::uint32_t length;     ///< as `LayerEdges` counts it
};

/// How a label came about.
struct Origin {
  std::uint32_t arc;
  std::uint32_t label;  ///< in the layer before
};

/// Labels side by side with their origins and their states, one for each open term.
struct Labels {
  std::vector<Label> labels;
  std::vector<Origin> origins;
  std::vector<std::uint32_t> states;
  std::vector<std::uint32_t> first;  ///< the labels of diagram state `s` are `first[s]` to `first[s + 1]`

  void append(const Labels& other, std::uint32_t label, std::size_t terms) {
    labels.push_back(other.labels[label]);
    origins.push_back(other.origins[label]);
    const std::uint32_t* const its = other.states.data() + label * terms;
    states.insert(states.end(), its, its + terms);
  }

  void clear() {
    labels.clear();
    origins.clear();
    states.clear();
  }
};

}  // namespace pcycle
