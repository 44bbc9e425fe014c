#include "pcycle/design.hpp"

namespace pcycle {

double mean_cycle_length(const Design& design) {
  std::size_t links = 0;
  for (const Cycle& cycle : design.cycles) links += cycle.links.size();
  return design.cycles.empty() ? 0 : static_cast<double>(links) / static_cast<double>(design.cycles.size());
}

}  // namespace pcycle
