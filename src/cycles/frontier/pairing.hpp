#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

namespace pcycle {

/// A pairing or a state of the diagram, packed for use as a key.
using Bits = std::array<std::uint64_t, 2>;

/// The pairs of frontier slots that the rest of a cycle must connect. Each slot has a byte, with its one or
/// two partners in the halves, the lower first. A slot that is its own partner is all there is of its cycle.
class Pairing {
 public:
  Pairing() = default;
  explicit Pairing(Bits bits) : bits_(bits) {}

  [[nodiscard]] Bits bits() const { return bits_; }
  [[nodiscard]] bool empty() const { return (bits_[0] | bits_[1]) == 0; }
  /// 0 for none.
  [[nodiscard]] int first_partner(int slot) const { return static_cast<int>(byte(slot) & 15U); }
  [[nodiscard]] int second_partner(int slot) const { return static_cast<int>(byte(slot) >> 4U); }

  void join(int a, int b) {
    add_partner(a, b);
    add_partner(b, a);
  }

  /// Takes out the slot's pairs.
  void remove(int slot) {
    for (const int partner : {first_partner(slot), second_partner(slot)}) {
      if (partner != 0)
        set(partner, first_partner(partner) == slot ? second_partner(partner) : first_partner(partner), 0);
    }
    set(slot, 0, 0);
  }

 private:
  [[nodiscard]] unsigned byte(int slot) const { return (bits_[slot / 8] >> (8 * (slot % 8))) & 0xFFU; }
  void set(int slot, int first, int second) {
    bits_[slot / 8] ^= std::uint64_t{byte(slot) ^ static_cast<unsigned>(first + 16 * second)}
                       << (8 * (slot % 8));
  }
  void add_partner(int slot, int partner) {
    const int other = first_partner(slot);
    other == 0 ? set(slot, partner, 0) : set(slot, std::min(other, partner), std::max(other, partner));
  }

  Bits bits_{};
};

/// Appends what the vertex in `slot` and those after it can connect, given what those after it can. `earlier`
/// are the slots of its neighbours before it.
void add_earlier_pairings(Pairing later, int slot, const std::vector<int>& earlier, std::vector<Bits>& found);

}  // namespace pcycle
