#pragma once

#include <span>
#include <vector>

#include "cycles/frontier/diagram.hpp"
#include "cycles/objective.hpp"

namespace pcycle {

/// The *futures* of one term that each state of the diagram leaves open: which of the term's vertices can
/// still join the cycle, in which holes, and in what order. In a sparse network they are a small part of all
/// that can be written down, and the fewer they are, the less one label can gain on another.
class Futures {
 public:
  /// No edge may be an obstacle of the term. Some lists are missing once the deadline has passed.
  Futures(const Term& term, const Diagram& diagram, const Deadline& deadline);

  /// By rising number, for a layer from the term's first to the one before its last. Empty if there are too
  /// many.
  [[nodiscard]] std::span<const std::uint32_t> after(int layer, int state) const {
    const std::vector<std::uint32_t>& lists = list_of_[layer - first_layer_];
    return lists.empty() ? std::span<const std::uint32_t>() : lists_[lists[state]];
  }

  /// The cycle that a future makes of a partial cycle on the same term.
  [[nodiscard]] PartialCycle completed(const PartialCycle& past, std::uint32_t future) const;

  [[nodiscard]] double work() const { return work_; }
  [[nodiscard]] double bytes() const { return bytes_; }

 private:
  class Builder;

  int first_layer_ = 0;
  /// What fills each hole in turn, with a `hole` symbol after each. Before a cycle is begun, all of it.
  std::vector<PartialCycle> futures_;
  std::vector<std::vector<std::uint32_t>> lists_;
  std::vector<std::vector<std::uint32_t>> list_of_;  ///< by layer and state
  double work_ = 0;
  double bytes_ = 0;
};

}  // namespace pcycle
