#pragma once

#include "network/grid.hpp"

// In an opaque network each link is equipped by itself.

namespace pcycle {

/// The cheapest fibre pairs and carriers for one link, by dynamic programming. Of equal price, it takes the
/// fewest pairs and then the fewest carriers.
class LinkOutfitter {
 public:
  /// Throws `InputError` if no mode carries a channel.
  LinkOutfitter(const Equipment& equipment, double channel_gbps, double km, int slots);

  /// The installed pairs cost nothing. The result's links are not set.
  [[nodiscard]] std::vector<LitFibres> outfit(Units channels, Units installed) const;

  /// What a channel costs in a fibre pair that is filled at the least price for each.
  [[nodiscard]] double price_a_channel() const;

 private:
  using Price = std::tuple<double, Units, Units>;
  struct Filling {
    Price price{any_length, 0, 0};
    std::vector<Carriers> carriers{};
  };

  double pair_price_;
  /// For each number of channels, the cheapest carriers in one pair that hold at least so many.
  std::vector<Filling> fillings_;
};

/// Gives each link the price of a channel in an opaque network or, on a flexible grid, of a slot of a fibre
/// pair. Throws `InputError` without prices or lengths.
Network with_equipment_costs(const Network& network, const Constraints& constraints);

}  // namespace pcycle
