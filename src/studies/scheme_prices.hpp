#pragma once

#include "network/opaque.hpp"
#include "pcycle/compare.hpp"
#include "restoration/switching.hpp"

namespace pcycle {

/// Prices the schemes of a comparison. It refers to the network and the constraints, which have equipment.
class SchemePrices {
 public:
  /// Throws `InputError` if the equipment cannot light the network.
  SchemePrices(const Network& network, const Constraints& constraints, bool opaque);

  /// Of an opaque network with these units on its links.
  [[nodiscard]] double of_loads(const std::vector<std::pair<Units, Units>>& links) const;

  /// Of backup paths on a fixed grid, counted as a plan's bill counts cycles. Shared backups take their
  /// regenerators from the pools, and dedicated ones are always lit. Each link gets the fibres that its
  /// channels fill.
  [[nodiscard]] double of_backups(const Switching& switching,
                                  const std::vector<std::pair<Units, Units>>& links) const;

 private:
  /// Calls `visit(start, end, price)` for each stretch of a path, with the price of one of its transponders.
  template <class Visit>
  void for_each_stretch(const std::vector<NodeId>& nodes, const std::vector<LinkId>& links,
                        const Visit& visit) const;
  [[nodiscard]] double transponder_price(double km) const;

  const Network& network_;
  const Equipment& equipment_;
  std::vector<double> km_;
  /// It has the grid and the reach, and nothing lit.
  Plan settings_;
  std::vector<LinkOutfitter> outfitters_;
  std::vector<std::pair<std::size_t, Mode>> modes_;
};

}  // namespace pcycle
