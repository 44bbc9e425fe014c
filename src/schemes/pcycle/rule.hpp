#pragma once

#include "pcycle/design.hpp"

namespace pcycle {

/// What one copy of a cycle may do under a failure. It always restores one unit of a link on it.
struct Rule {
  enum class Bypasses {
    none,
    one_segment,  ///< one arc if the failed node is on the cycle, and else both
    disjoint,     ///< any arcs that share no link
  };

  /// It restores two units of a link that has both ends on it.
  bool straddling = true;
  Bypasses bypasses = Bypasses::disjoint;

  [[nodiscard]] constexpr bool mixes_segments() const { return bypasses == Bypasses::disjoint; }
};

constexpr Rule ring_cover_rule{false, Rule::Bypasses::none};

constexpr Rule rule_for(Protection protection) {
  switch (protection) {
    case Protection::link:
      return {true, Rule::Bypasses::none};
    case Protection::node_single:
      return {true, Rule::Bypasses::one_segment};
    case Protection::node:
    case Protection::segment:  // for its start
    case Protection::path:
      break;
  }
  return {true, Rule::Bypasses::disjoint};
}

}  // namespace pcycle
