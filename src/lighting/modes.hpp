#pragma once

#include <functional>

#include "network/grid.hpp"

namespace pcycle {

/// Parts paths into stretches and gives those their modes. It refers to the design, which has equipment.
class ModeChooser {
 public:
  /// What it costs to have these carriers' transponders at a node.
  using Toll = std::function<double(NodeId, const Carriers&)>;

  explicit ModeChooser(const Design& design);

  /// The stretches with the least toll along links that lead on from `start`, none wider than `widest`. Of
  /// those it takes the least spectrum, and then the least price. Each starts at slot 1. Throws `InputError`
  /// for a link that no such mode reaches over.
  [[nodiscard]] std::vector<Lightpath::Stretch> stretches(NodeId start, const std::vector<LinkId>& links,
                                                          const Demand& demand, Units widest,
                                                          const Toll& toll) const;

  /// One for each transponder.
  static double by_count(NodeId /*node*/, const Carriers& carriers) {
    return static_cast<double>(carriers.count);
  }

 private:
  const Network& network_;
  const Equipment& equipment_;
  std::vector<Length> lengths_;
};

}  // namespace pcycle
