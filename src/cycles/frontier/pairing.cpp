#include "cycles/frontier/pairing.hpp"

#include <utility>

namespace pcycle {
namespace {

/// Adds one more pair, unless a vertex would get three edges or a cycle would close beside other pairs.
void add_with_pair(Pairing rest, int a, int b, std::vector<Bits>& found) {
  if (a == b ? !rest.empty() : rest.second_partner(a) != 0 || rest.second_partner(b) != 0) return;
  Pairing joined = rest;
  joined.join(a, b);
  int end = a;
  for (int before = 0, next = rest.first_partner(a); next != 0;) {
    before = std::exchange(end, next);
    next = rest.first_partner(end) == before ? rest.second_partner(end) : rest.first_partner(end);
  }
  if (end == b && a != b) {
    for (int at = a; at != b;) {
      const int next = rest.first_partner(at);
      rest.remove(std::exchange(at, next));
    }
    if (!rest.empty()) return;
  }
  found.push_back(joined.bits());
}

}  // namespace

void add_earlier_pairings(Pairing later, int slot, const std::vector<int>& earlier,
                          std::vector<Bits>& found) {
  const int first = later.first_partner(slot);
  const int second = later.second_partner(slot);
  if (first == slot) return;  // the cycle starts here
  later.remove(slot);
  if (second != 0) return add_with_pair(later, first, second, found);
  if (first == 0) found.push_back(later.bits());
  for (const int a : earlier) {
    if (first != 0) add_with_pair(later, a, first, found);
    for (const int b : earlier) {
      if (first == 0 && a < b) add_with_pair(later, a, b, found);
    }
  }
}

}  // namespace pcycle
