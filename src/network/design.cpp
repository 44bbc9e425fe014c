#include "pcycle/design.hpp"

#include <algorithm>

namespace pcycle {

bool protects_everything(const Design& design) {
  return design.unprotected.empty() && design.unprotected_demands.empty() && design.too_slow.empty() &&
         std::all_of(design.failures.begin(), design.failures.end(),
                     [](const MultipleFailure& failure) { return failure.losses.empty(); });
}

double mean_cycle_length(const Design& design) {
  std::size_t links = 0;
  for (const Cycle& cycle : design.cycles) links += cycle.links.size();
  return design.cycles.empty() ? 0 : static_cast<double>(links) / static_cast<double>(design.cycles.size());
}

}  // namespace pcycle
