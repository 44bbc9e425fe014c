#pragma once

#include "base/containers.hpp"
#include "base/flat_index.hpp"

namespace pcycle {

/// Remembers a number for each pair of numbers.
class Memo {
 public:
  [[nodiscard]] double bytes() const { return 40.0 * size_of(values_); }

  /// `compute` gives one that is not known yet, and must not use this memo.
  template <class Compute>
  std::uint32_t at(std::uint64_t a, std::uint64_t b, const Compute& compute) {
    const std::uint32_t place = index_.add({a, b});
    if (place == values_.size()) values_.push_back(compute());
    return values_[place];
  }

 private:
  FlatIndex index_;
  std::vector<std::uint32_t> values_;
};

}  // namespace pcycle
