#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "base/random.hpp"

namespace pcycle {

/// Numbers keys of 128 bits in the order in which they come. With millions of them, the standard's hash
/// tables take several times as long, and Boost's flat ones are newer than Debian 12.
class FlatIndex {
 public:
  using Bits = std::array<std::uint64_t, 2>;

  [[nodiscard]] const std::vector<Bits>& keys() const { return keys_; }
  [[nodiscard]] bool contains(Bits key) const { return slots_[slot_of(key)] != empty; }

  std::uint32_t add(Bits key) {
    std::uint32_t& slot = slots_[slot_of(key)];
    if (slot != empty) return slot;
    slot = static_cast<std::uint32_t>(keys_.size());
    keys_.push_back(key);
    if (2 * keys_.size() > slots_.size()) {
      slots_.assign(4 * slots_.size(), empty);
      for (std::uint32_t i = 0; i < keys_.size(); ++i) slots_[slot_of(keys_[i])] = i;
    }
    return static_cast<std::uint32_t>(keys_.size() - 1);
  }

 private:
  static constexpr std::uint32_t empty = ~0U;

  [[nodiscard]] std::size_t slot_of(Bits key) const {
    std::size_t at = Random::scramble(key[0] + 0x9e3779b97f4a7c15ULL * key[1]);
    for (at &= slots_.size() - 1; slots_[at] != empty; at = (at + 1) & (slots_.size() - 1)) {
      if (keys_[slots_[at]][0] == key[0] && keys_[slots_[at]][1] == key[1]) break;
    }
    return at;
  }

  std::vector<Bits> keys_;
  std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(16, empty);
};

}  // namespace pcycle
