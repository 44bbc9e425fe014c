#pragma once

#include <vector>

#include "io/draft.hpp"

namespace pcycle {

/// What both of SNDlib's formats hold that can only be settled once the whole file is read.
struct SndlibExtras {
  std::vector<double> routing_costs;  ///< one for each link
  bool hop_limits = false;
  bool admissible_paths = false;

  void apply(Draft& draft) const {
    bool routing_costs_given = false;
    for (const double cost : routing_costs) routing_costs_given = routing_costs_given || cost != 0;
    for (std::size_t i = 0; routing_costs_given && i < routing_costs.size(); ++i) {
      draft.links[i].cost = routing_costs[i];
    }
    if (hop_limits) draft.notices.emplace_back("ignored the demands' limits on path length");
    if (admissible_paths)
      draft.notices.emplace_back("ignored the admissible paths; demands take cheapest routes");
  }
};

}  // namespace pcycle
