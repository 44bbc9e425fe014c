#pragma once

#include <cstddef>

// What a reader takes before it refuses. Those of a network itself are in network/limits.hpp.

namespace pcycle::limits {

constexpr std::size_t network_file_mib = 128;
/// A design spells out every route.
constexpr std::size_t design_file_mib = 1024;
constexpr std::size_t unpacked_workbook_mib = 128;
constexpr std::size_t nesting = 100;
/// In a table or a workbook, empty ones included.
constexpr std::size_t cells = 20'000'000;

}  // namespace pcycle::limits
