#pragma once

#include <vector>

#include "problem/block.hpp"

namespace pcycle {

/// The largest step that divides every cost, among the multiples of a thousandth; 0 if there is none.
double common_step(const std::vector<double>& costs);

/// Far more than the relative error of the sums behind a bound.
constexpr double rounding_allowance = 1e-10;

/// The least multiple of `step` that is no less than `bound`, with an allowance for rounding error.
double least_cost_from(double bound, double step);

/// Sets `cost_scale` and `cost_step`, and scales the edges' costs.
void rescale_costs(Block& block);

}  // namespace pcycle
