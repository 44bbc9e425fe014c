#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "base/deadline.hpp"
#include "pcycle/network.hpp"

namespace pcycle {

/// Light that takes the same adjacent slots on each of its links. On a fixed grid a slot is a wavelength.
struct SlotRequest {
  std::vector<LinkId> links;
  int width = 1;
  /// The answer, from 0.
  int first = 0;
};

/// A *cell* is one slot of one link, at `link * slots + slot`. It holds as many requests as the link has
/// fibres.
struct Spectrum {
  int slots = 0;
  /// For each link, the fewest that it is to have.
  std::vector<Units> fibres;
  /// For each cell, the fibres in which it is taken already, and whether it must stay empty in all.
  std::vector<int> taken;
  std::vector<bool> reserved;
};

/// Gives each request its slots, and returns each link's fibres, with as few added as it can find. The
/// spectrum's fibres must hold each link's slots in sum, and each request must have some place that is not
/// reserved. `report` gets the sum of the fibres now and then.
std::vector<Units> choose_slots(const Spectrum& spectrum, std::vector<SlotRequest>& requests,
                                std::uint64_t seed, const Deadline& deadline,
                                const std::function<void(Units)>& report);

}  // namespace pcycle
