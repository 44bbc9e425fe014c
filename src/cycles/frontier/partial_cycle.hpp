#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#include "base/random.hpp"

namespace pcycle {

/// A part-built ring, read once round: the vertices worth remembering, with a `gap` wherever the ring
/// has yet to pass through vertices that the sweep has not reached. A word ends in a gap.
class Word {
 public:
  using Symbol = std::uint8_t;
  static constexpr Symbol gap = 0xFF;
  static constexpr int capacity = 47;

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] const Symbol* begin() const { return symbols_.data(); }
  [[nodiscard]] const Symbol* end() const { return begin() + size_; }
  [[nodiscard]] Symbol operator[](int i) const { return symbols_[i]; }
  [[nodiscard]] int gaps() const { return static_cast<int>(std::count(begin(), end(), gap)); }

  void push_back(Symbol symbol) { symbols_.at(size_++) = symbol; }
  void sort() { std::sort(symbols_.begin(), symbols_.begin() + size_); }

  bool operator==(const Word& other) const { return std::memcmp(this, &other, sizeof(Word)) == 0; }
  bool operator<(const Word& other) const { return std::memcmp(this, &other, sizeof(Word)) < 0; }

  struct Hash {
    std::size_t operator()(const Word& word) const {
      std::array<std::uint64_t, sizeof(Word) / 8> parts{};
      std::memcpy(parts.data(), &word, sizeof(Word));
      std::uint64_t hash = 0;
      for (const std::uint64_t part : parts) hash = ((hash ^ (hash >> 32U)) + part) * 0x9e3779b97f4a7c15ULL;
      return Random::scramble(hash);
    }
  };

 private:
  std::array<Symbol, capacity> symbols_{};  // zero past the end
  std::uint8_t size_ = 0;
};

/// How the next vertex of the sweep changes a word. The same splice serves every word that describes
/// the same part-built ring, whichever vertices it remembers.
struct Splice {
  static constexpr int stays_off = -1;

  /// The gap that the vertex enters. The first vertex of a ring enters gap 0 of the empty word.
  std::int8_t gap = stays_off;
  /// Whether it takes an edge to the vertex before the gap, and to the one after.
  bool joins_left = false;
  bool joins_right = false;
  /// The new word is read from just after this gap, or backwards from just before it.
  std::int8_t start = 0;
  bool backwards = false;

  [[nodiscard]] bool on_ring() const { return gap != stays_off; }
  auto operator<=>(const Splice&) const = default;
};

/// The first half of a splice. `symbol` stands for the vertex, unless it is negative.
inline Word entered(const Word& word, Splice splice, int symbol) {
  if (!splice.on_ring()) return word;
  Word result;
  const auto enter = [&](bool gap_before) {
    if (gap_before) result.push_back(Word::gap);
    if (symbol >= 0) result.push_back(static_cast<Word::Symbol>(symbol));
    if (!splice.joins_right) result.push_back(Word::gap);
  };
  if (word.size() == 0) enter(false);
  int gaps = 0;
  for (const Word::Symbol next : word) {
    if (next == Word::gap && gaps++ == splice.gap) {
      enter(!splice.joins_left);
    } else {
      result.push_back(next);
    }
  }
  return result;
}

/// The second half of a splice. A word without gaps is a whole ring, and stays as it is.
inline Word reread(const Word& word, int start, bool backwards) {
  int at = 0;
  while (at < word.size() && (word[at] != Word::gap || start-- > 0)) ++at;
  if (at == word.size()) return word;
  Word result;
  for (int i = 0; i < word.size(); ++i) {
    at = backwards ? (at == 0 ? word.size() : at) - 1 : (at + 1 == word.size() ? 0 : at + 1);
    result.push_back(word[at]);
  }
  return result;
}

}  // namespace pcycle
