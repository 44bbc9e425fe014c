#pragma once

#include <memory>
#include <vector>

#include "colgen/state.hpp"
#include "schemes/bounds/windows.hpp"

namespace pcycle {

/// Units that must get from any vertex of one set to any of another, on the same paths whichever of their
/// failures happens. There is such a path.
struct Commodity {
  Windows::Way way;
  Units units = 0;
  /// A failed element has its own number, and other failures have numbers after those. Sorted.
  std::vector<int> failures;
};

/// What is known of the spare units.
enum class Spare {
  any,
  cycles,         ///< simple cycles, which must come back
  turning_cycles  ///< the same, in wide windows
};

/// A bound that needs no pricing: the least spare capacity on which the commodities could take any paths at
/// all. docs/algorithm.md says why it holds. For `turning_cycles` it starts from the state's solution, whose
/// columns' keys are their edges. Null if the graph is too large.
std::unique_ptr<Search> flow_bound(const Graph& graph, std::vector<Commodity> commodities, Spare spare,
                                   SearchState& state);

}  // namespace pcycle
