#pragma once

namespace pcycle {

/// A cycle has two arcs between any two of its nodes, so a copy restores at most two units of a need.
constexpr int arcs_of_a_cycle = 2;

/// A failure with more fractional swaps is that of a hub. Its patterns cannot be made whole once the cycles
/// are, and each would then cost a further copy.
constexpr int swaps_of_a_hub = 15;

}  // namespace pcycle
