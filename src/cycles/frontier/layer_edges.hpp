#pragma once

#include <array>
#include <bit>
#include <optional>

#include "cycles/frontier/diagram.hpp"
#include "cycles/objective.hpp"

namespace pcycle {

/// Sums a weight for each set bit, in two look-ups.
class SlotSums {
 public:
  SlotSums() = default;
  explicit SlotSums(const std::array<double, Diagram::slots>& weights) {
    for (unsigned bits = 1; bits < 256; ++bits) {
      low_[bits] = low_[bits & (bits - 1)] + weights[std::countr_zero(bits)];
      high_[bits] = high_[bits & (bits - 1)] + weights[8 + std::countr_zero(bits)];
    }
  }
  double operator()(std::uint32_t bits) const { return low_[bits & 0xFFU] + high_[bits >> 8U]; }

 private:
  std::array<double, 256> low_{};
  std::array<double, 256> high_{};
};

/// The edges' part in one layer of a frontier search. An arc's two *sides* say which edges it takes. A side
/// is a slot, which stands for the best of the parallel edges to it, or a further number for one that is an
/// obstacle.
struct LayerEdges {
  static constexpr int most_sides = 64;
  /// The limit on length, in the units that labels count.
  static constexpr std::uint32_t full_length = 1U << 29U;

  /// A search also bounds the profits at a markup that is higher by this much.
  static constexpr double surcharge = 0.05;

  /// Nothing if there are too many sides.
  static std::optional<LayerEdges> of(const Diagram& diagram, int layer, const CycleObjective& objective,
                                      double markup);

  /// The layer with a further arc for each choice of further sides.
  [[nodiscard]] Diagram::Layer with_all_sides(const Diagram::Layer& layer) const;

  int sides = Diagram::slots;
  std::array<int, most_sides> slot{};  ///< of each further side
  std::array<int, most_sides> edge{};
  std::array<double, most_sides> charge{};
  std::array<double, most_sides> high_charge{};  ///< with the surcharge
  /// The least that the side stands for, rounded down: a cycle that is allowed is never ruled out.
  std::array<std::uint32_t, most_sides> length{};
  SlotSums reward;  ///< for this layer's vertex, from the slots that are on the cycle
  SlotSums to_come;
  std::uint32_t still_rewarding = 0;
};

}  // namespace pcycle
