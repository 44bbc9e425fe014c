#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <vector>

#include "base/random.hpp"

namespace pcycle {

/// A size as the `int` that the solvers index with.
template <class Range>
constexpr int size_of(const Range& range) {
  return static_cast<int>(std::size(range));
}

template <class Value>
void sort_unique(std::vector<Value>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

/// Where a value is in a sorted list, or -1.
template <class Value>
int place_in(const std::vector<Value>& sorted, Value value) {
  const auto found = std::lower_bound(sorted.begin(), sorted.end(), value);
  return found != sorted.end() && *found == value ? static_cast<int>(found - sorted.begin()) : -1;
}

/// Hashes a range of integers.
struct RangeHash {
  template <class Range>
  std::size_t operator()(const Range& range) const {
    std::uint64_t hash = 0;
    for (const auto value : range)
      hash = (hash + static_cast<std::uint64_t>(value) + 1) * 0x9e3779b97f4a7c15ULL;
    return Random::scramble(hash);
  }
};

}  // namespace pcycle
