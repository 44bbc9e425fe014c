#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace pcycle {

/// Some of a few items.
class Items {
 public:
  static constexpr int most = 256;

  void add(int item) { words_[item / 64] |= bit(item); }
  void remove(int item) { words_[item / 64] &= ~bit(item); }
  /// -1 if there is none.
  [[nodiscard]] int first() const {
    for (int word = 0; word < most / 64; ++word) {
      if (words_[word] != 0) return 64 * word + std::countr_zero(words_[word]);
    }
    return -1;
  }
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (int word = 0; word < most / 64; ++word) {
      for (std::uint64_t rest = words_[word]; rest != 0; rest &= rest - 1)
        visit(64 * word + std::countr_zero(rest));
    }
  }

  Items& operator|=(const Items& other) {
    return combine(other, [](auto a, auto b) { return a | b; });
  }
  Items& operator&=(const Items& other) {
    return combine(other, [](auto a, auto b) { return a & b; });
  }
  Items& operator-=(const Items& other) {
    return combine(other, [](auto a, auto b) { return a & ~b; });
  }

 private:
  static std::uint64_t bit(int item) { return std::uint64_t{1} << static_cast<unsigned>(item % 64); }
  template <class Operation>
  Items& combine(const Items& other, const Operation& operation) {
    for (int word = 0; word < most / 64; ++word) words_[word] = operation(words_[word], other.words_[word]);
    return *this;
  }

  std::array<std::uint64_t, most / 64> words_{};
};

struct IndependentSet {
  Items items;
  double weight = 0;
  /// No independent set is heavier.
  double most = 0;
  double steps = 0;
};

/// The heaviest items of which no two are rivals, by branch and bound. It looks only for sets that are
/// heavier than `enough`, and for about `most_steps`. The heaviest items come first, and none is its own
/// rival.
IndependentSet heaviest_independent_set(const std::vector<double>& weights, const std::vector<Items>& rivals,
                                        double enough, double most_steps);

}  // namespace pcycle
