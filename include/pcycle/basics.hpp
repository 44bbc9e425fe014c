#pragma once

#include <cstdint>
#include <string_view>

// The types that any search uses, whatever it is for.

namespace pcycle {

/// A number of bidirectional channels.
using Units = std::int64_t;

/// Why the search ended.
enum class Stop {
  unknown,      ///< a design file that does not say
  gap,          ///< the gap asked for is proven
  time_limit,   ///< time ran out first
  interrupted,  ///< the caller asked for it
  exhausted,    ///< the method has nothing left to try
};

struct Progress {
  /// What is minimised. While no design fits the capacities, it includes a high price for that.
  double cost = 0;
  double lower_bound = 0;
  double gap = 0;
  double seconds = 0;
  /// The one that `compare` is working on; otherwise empty. The text lives as long as the program.
  std::string_view scheme{};
  /// For `forecast` and `expand`: how many designs have been made.
  int designs = 0;
};

}  // namespace pcycle
