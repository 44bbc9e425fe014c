#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "base/containers.hpp"
#include "base/random.hpp"

namespace pcycle {

/// Remembers a number for each key. It is far larger than any cache, so a key lies beside its number.
class Memo {
 public:
  [[nodiscard]] double bytes() const { return sizeof(Slot) * static_cast<double>(slots_.size()); }

  /// `compute` gives one that is not known yet, and must not use this memo.
  template <class Compute>
  std::uint32_t at(std::uint32_t a, std::uint32_t b, const Compute& compute) {
    Slot& slot = slot_of(a, b);
    if (slot.value != unknown) return slot.value;
    const std::uint32_t value = compute();
    slot = {a, b, value};
    if (2 * ++size_ > slots_.size()) {
      for (const Slot& old : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
        if (old.value != unknown) slot_of(old.a, old.b) = old;
      }
    }
    return value;
  }

 private:
  static constexpr std::uint32_t unknown = ~0U;
  struct Slot {
    std::uint32_t a = 0;
    std::uint32_t b = 0;
    std::uint32_t value = unknown;
  };

  /// Keys that differ only a little in `a` share a cache line.
  Slot& slot_of(std::uint32_t a, std::uint32_t b) {
    for (std::size_t at = Random::scramble(std::uint64_t{a / 4} << 32U | b) + a % 4;; ++at) {
      Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.value == unknown || (slot.a == a && slot.b == b)) return slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(64);
  std::size_t size_ = 0;
};

}  // namespace pcycle
