#pragma once

#include <cstddef>

#include "pcycle/network.hpp"

namespace pcycle::limits {

constexpr std::size_t nodes = 100'000;
constexpr std::size_t links = 1'000'000;
constexpr std::size_t demands = 5'000'000;
/// Of a forecast.
constexpr int years = 100;
/// All demands together. Loads then stay whole numbers in a double, with room for the solvers' sums.
constexpr Units total_units = 1'000'000'000'000;
/// A link's cost or length.
constexpr double cost = 1e12;

}  // namespace pcycle::limits
