#pragma once

#include <vector>

namespace pcycle {

/// The largest step that divides every cost, among the multiples of a thousandth; 0 if there is none.
double common_step(const std::vector<double>& costs);

/// Far more than the relative error of the sums behind a bound.
constexpr double rounding_allowance = 1e-10;

/// The least multiple of `step` that is no less than `bound`, with an allowance for rounding error.
double least_cost_from(double bound, double step);

/// The power of two by which to divide costs so that `typical` comes near 1, and the solvers take `dearest`.
double cost_scale_for(double typical, double dearest);

}  // namespace pcycle
