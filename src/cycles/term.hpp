#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "base/containers.hpp"

namespace pcycle {

/// A short list of a term's stops, in one word.
class PackedStops {
 public:
  /// The most stops, each of which is below this.
  static constexpr int capacity = 15;

  [[nodiscard]] std::uint64_t bits() const { return bits_; }
  [[nodiscard]] int size() const { return (64 - std::countl_zero(bits_) + 3) / 4; }
  [[nodiscard]] int operator[](int place) const { return static_cast<int>(bits_ >> 4 * place & 0xFU) - 1; }

  /// Fills an empty place.
  void set(int place, int stop) { bits_ |= static_cast<std::uint64_t>(stop + 1) << 4 * place; }

  /// The later stops move up.
  [[nodiscard]] PackedStops with(int place, int stop) const {
    PackedStops longer;
    longer.bits_ = before(place) | (bits_ ^ before(place)) << 4U;
    longer.set(place, stop);
    return longer;
  }

  /// Read round from the first such stop, or as it is if there is none.
  [[nodiscard]] PackedStops starting_at(int stop) const {
    constexpr std::uint64_t ones = 0x1111'1111'1111'1111;
    const std::uint64_t differences = bits_ ^ ones * (stop + 1);
    const int place = std::countr_zero((differences - ones) & ~differences & 8 * ones) / 4 % 16;
    PackedStops turned;
    turned.bits_ = bits_ >> 4 * place | before(place) << 4 * (size() - place);
    return turned;
  }

 private:
  [[nodiscard]] std::uint64_t before(int place) const {
    return bits_ & ((std::uint64_t{1} << 4 * place) - 1);
  }

  std::uint64_t bits_ = 0;  ///< four for each stop, which hold it plus one
};

/// The worth of a cycle's best arcs that avoid some *obstacles*: a failed vertex, or failed edges. It knows
/// only the pairs of ends that have a price, and duals are sparse, so most terms have few ends.
class Term {
 public:
  /// What an arc between two ends earns.
  struct Pair {
    int a;
    int b;
    double price;
  };

  /// A cycle gives any arcs that share no edge if `many_pairs`, and else the arcs of one pair. The obstacles
  /// are elements of the graph.
  Term(std::vector<int> obstacles, std::span<const Pair> pairs, bool many_pairs);

  [[nodiscard]] const std::vector<int>& obstacles() const { return obstacles_; }
  [[nodiscard]] const std::vector<int>& ends() const { return ends_; }
  /// Whether the worth depends on the order of the ends, and not only on which are on the cycle.
  [[nodiscard]] bool is_ordered() const { return many_pairs_ && ends_.size() + obstacles_.size() > 3; }
  /// No cycle gets more.
  [[nodiscard]] double ceiling() const { return ceiling_; }

  [[nodiscard]] int obstacle() const { return size_of(ends_); }
  /// `stops` are what a cycle meets, once round: places in `ends()`, and `obstacle()` for each obstacle. They
  /// may be left rotated.
  [[nodiscard]] double worth(std::span<int> stops) const;
  /// The same, but far quicker.
  [[nodiscard]] double worth(PackedStops stops) const;
  [[nodiscard]] bool can_be_packed() const {
    return ends_.size() + obstacles_.size() <= PackedStops::capacity;
  }

  /// The same for a cycle given by its elements' `keys`, which rise along it, modulo 2^32, and are `absent`
  /// off it.
  [[nodiscard]] double worth_at(std::span<const unsigned> keys, std::vector<int>& scratch) const;
  static constexpr unsigned absent = ~0U;

 private:
  [[nodiscard]] double price(int a, int b) const { return prices_[a * ends_.size() + b]; }
  [[nodiscard]] PackedStops stops_at(std::span<const unsigned> keys) const;
  /// `order` lists ends from an obstacle on if the cycle `is_cut`.
  [[nodiscard]] double worth_of_ends(std::span<const int> order, bool is_cut) const;
  [[nodiscard]] double best_chain(std::span<const int> order, int first, int stops) const;

  std::vector<int> obstacles_;
  bool many_pairs_;
  std::uint64_t identity_;  ///< shared only with its copies
  std::vector<int> ends_;
  std::vector<double> prices_;  ///< for each pair of ends
  double ceiling_ = 0;
};

}  // namespace pcycle
