#pragma once

#include <vector>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/draft/draft.hpp"

namespace pcycle {

/// What both of SNDlib's formats hold that can only be settled once the whole file is read.
struct SndlibExtras {
  std::vector<double> routing_costs;  ///< one for each link
  std::string unit;                   ///< of the traffic, if the file names one
  bool routing_units = false;
  bool hop_limits = false;
  bool admissible_paths = false;

  /// A demand's value counts multiples of its routing unit.
  void add_demand(Draft& draft, Draft::DemandEntry demand, double routing_unit) {
    if (!(routing_unit > 0))
      fail("{}: the routing unit is {}; it must be above 0", demand.place, routing_unit);
    routing_units = routing_units || routing_unit != 1;
    demand.amount *= routing_unit;
    draft.add(std::move(demand));
  }

  void apply(Draft& draft) const {
    if (routing_units) draft.notices.add("multiplied each demand's value by its routing unit");
    if (!unit.empty()) draft.amounts.doubt = fmt::format("the file counts it in {}", quote(unit));
    bool routing_costs_given = false;
    for (const double cost : routing_costs) routing_costs_given = routing_costs_given || cost != 0;
    for (std::size_t i = 0; routing_costs_given && i < routing_costs.size(); ++i) {
      draft.links[i].cost = routing_costs[i];
    }
    if (hop_limits) draft.notices.add("ignored the demands' limits on path length");
    if (admissible_paths) draft.notices.add("ignored the admissible paths; demands take cheapest routes");
  }
};

}  // namespace pcycle
