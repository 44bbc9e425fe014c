#pragma once

#include <vector>

#include "pcycle/plan.hpp"

namespace pcycle {

/// On a flexible grid: what takes some slots of one link while nothing fails. It points into the plan. If it
/// is neither a lightpath nor a band, it was occupied before.
struct Tenant {
  SlotRange slots;
  const Lightpath* path = nullptr;
  const Lightpath::Stretch* stretch = nullptr;
  const Band* band = nullptr;
  /// Its fibre pair, from 1.
  Units fibre = 0;
};

/// For each link of a valid plan. From the lowest slot up, each takes the first pair that is free.
std::vector<std::vector<Tenant>> tenants_of(const Plan& plan);

}  // namespace pcycle
