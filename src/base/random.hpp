#pragma once

#include <cstdint>

namespace pcycle {

/// SplitMix64 (Steele, Lea and Flood). The standard's distributions differ between platforms, and
/// seeded traffic must not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  static constexpr std::uint64_t scramble(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9ULL;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebULL;
    return bits ^ (bits >> 31U);
  }

  std::uint64_t next() { return scramble(state_ += 0x9e3779b97f4a7c15ULL); }

  /// Exactly uniform on `low` to `high`, both included.
  std::int64_t between(std::int64_t low, std::int64_t high) {
    const auto span = static_cast<std::uint64_t>(high - low) + 1;
    const std::uint64_t uneven = (0 - span) % span;
    std::uint64_t bits = next();
    while (bits < uneven) bits = next();
    return low + static_cast<std::int64_t>(bits % span);
  }

  /// Nearly uniform on 0 to `size` - 1, without a division.
  int below(int size) {
    return static_cast<int>(((next() >> 32U) * static_cast<std::uint64_t>(size)) >> 32U);
  }

  /// Uniform on [0, 1).
  double unit() { return static_cast<double>(next() >> 11U) * 0x1p-53; }

 private:
  std::uint64_t state_;
};

}  // namespace pcycle
