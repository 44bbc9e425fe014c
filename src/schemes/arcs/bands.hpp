#pragma once

#include <limits>
#include <vector>

#include <algorithm>
#include "pcycle/network.hpp"

namespace pcycle {

/// A *band* is some adjacent copies of a cycle. A whole service fits only into one that is at least as wide.
struct Bands {
  /// The widest first. By default there is one that anything fits into.
  std::vector<Units> widths{std::numeric_limits<Units>::max()};
  /// A copy costs this share more for each width that is narrower than its band, so that an LP puts no more
  /// copies in wide bands than it must.
  double premium = 0;

  /// How many of the widths hold so many copies. The widest is taken to hold anything.
  [[nodiscard]] int count_holding(Units copies) const {
    int count = 0;
    for (const Units width : widths) count += width >= copies ? 1 : 0;
    return std::max(count, 1);
  }
};

}  // namespace pcycle
