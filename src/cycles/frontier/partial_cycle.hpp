#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#include "base/random.hpp"

namespace pcycle {

/// A part-built cycle, read once round: the vertices worth remembering, with a `hole` wherever the cycle
/// has yet to pass through vertices that the frontier search has not reached. A partial cycle ends in a hole.
class PartialCycle {
 public:
  using Symbol = std::uint8_t;
  static constexpr Symbol hole = 0xFF;
  static constexpr int capacity = 47;

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] const Symbol* begin() const { return symbols_.data(); }
  [[nodiscard]] const Symbol* end() const { return begin() + size_; }
  [[nodiscard]] Symbol operator[](int i) const { return symbols_[i]; }
  [[nodiscard]] int holes() const { return static_cast<int>(std::count(begin(), end(), hole)); }

  void push_back(Symbol symbol) { symbols_[size_++] = symbol; }

  bool operator==(const PartialCycle& other) const {
    return std::memcmp(this, &other, sizeof(PartialCycle)) == 0;
  }
  bool operator<(const PartialCycle& other) const {
    return std::memcmp(this, &other, sizeof(PartialCycle)) < 0;
  }

  struct Hash {
    std::size_t operator()(const PartialCycle& partial) const {
      std::array<std::uint64_t, sizeof(PartialCycle) / 8> parts{};
      std::memcpy(parts.data(), &partial, sizeof(PartialCycle));
      std::uint64_t hash = 0;
      for (const std::uint64_t part : parts) hash = ((hash ^ (hash >> 32U)) + part) * 0x9e3779b97f4a7c15ULL;
      return Random::scramble(hash);
    }
  };

 private:
  std::array<Symbol, capacity> symbols_{};  // zero past the end
  std::uint8_t size_ = 0;
};

/// How the next vertex of the frontier search changes a partial cycle. The same splice serves every view of
/// one part-built cycle, whichever vertices it remembers.
struct Splice {
  static constexpr int stays_off = -1;

  /// The hole that the vertex enters. The first vertex of a cycle enters hole 0 of the empty partial cycle.
  std::int8_t hole = stays_off;
  /// Whether it takes an edge to the vertex before the hole, and to the one after.
  bool joins_left = false;
  bool joins_right = false;
  /// The new partial cycle is read from just after this hole, or backwards from just before it.
  std::int8_t start = 0;
  bool backwards = false;

  [[nodiscard]] bool on_cycle() const { return hole != stays_off; }
  /// Different for each, and below `numbers`.
  [[nodiscard]] int number() const {
    return 8 * (16 * (hole + 1) + start) + (joins_left ? 4 : 0) + (joins_right ? 2 : 0) + (backwards ? 1 : 0);
  }
  static constexpr int numbers = 8 * 16 * 16;
  auto operator<=>(const Splice&) const = default;
};

/// The first half of a splice. `symbol` stands for the vertex, and `left` and `right` for the edges that it
/// takes, unless they are negative.
inline PartialCycle entered(const PartialCycle& partial, Splice splice, int symbol, int left = -1,
                            int right = -1) {
  if (!splice.on_cycle()) return partial;
  PartialCycle result;
  const auto enter = [&](bool hole_before) {
    if (hole_before) result.push_back(PartialCycle::hole);
    for (const int each : {left, symbol, right}) {
      if (each >= 0) result.push_back(static_cast<PartialCycle::Symbol>(each));
    }
    if (!splice.joins_right) result.push_back(PartialCycle::hole);
  };
  if (partial.size() == 0) enter(false);
  int holes = 0;
  for (const PartialCycle::Symbol next : partial) {
    if (next == PartialCycle::hole && holes++ == splice.hole) {
      enter(!splice.joins_left);
    } else {
      result.push_back(next);
    }
  }
  return result;
}

/// The second half of a splice. A partial cycle without holes is a whole cycle, and stays as it is.
inline PartialCycle reread(const PartialCycle& partial, int start, bool backwards) {
  int at = 0;
  while (at < partial.size() && (partial[at] != PartialCycle::hole || start-- > 0)) ++at;
  if (at == partial.size()) return partial;
  PartialCycle result;
  for (int i = 0; i < partial.size(); ++i) {
    at = backwards ? (at == 0 ? partial.size() : at) - 1 : (at + 1 == partial.size() ? 0 : at + 1);
    result.push_back(partial[at]);
  }
  return result;
}

}  // namespace pcycle
