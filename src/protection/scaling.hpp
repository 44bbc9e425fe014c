#pragma once

#include <vector>

#include "protection/block.hpp"

namespace pcycle {

/// The largest step that divides every cost, among the multiples of a thousandth; 0 if there is none.
double common_step(const std::vector<double>& costs);

/// Sets `cost_scale` and `cost_step`, and scales the edges' costs.
void rescale_costs(Block& block);

}  // namespace pcycle
