#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/containers.hpp"
#include "network/equipment.hpp"
#include "problem/legs.hpp"

namespace pcycle {

/// Legs that compete for the same copies: those of one failure or, under `path`, all.
struct Scenario {
  /// Two nodes that an arc may join, and the links that it must avoid.
  struct Crossing {
    NodePair ends;
    std::vector<LinkId> down;
  };
  /// One way to bridge a leg.
  struct Option {
    int crossing = 0;
    /// Of the route that is not bridged, and of the longest arc that will do.
    Length rest = 0;
    Length longest = any_length;
  };
  struct Item {
    Leg leg;
    bool is_whole = false;
    std::vector<Option> options{};
    /// Under `path`, a bit for each failure that cuts it.
    std::vector<std::uint64_t> failures{};
    /// On a flexible grid, its arc decides its width.
    Ladder ladder{};
  };

  std::vector<Crossing> crossings{};
  std::vector<Item> items{};
  bool is_end_to_end = false;
  /// Whether a copy may serve only one crossing.
  bool one_crossing_a_copy = false;
  /// As in `Problem`.
  Units widest_band = 0;
};

/// The legs of each failure must follow one another. `routed` has the problem's demands, on the routes
/// chosen.
std::vector<Scenario> scenarios_of(const Problem& problem, const Network& routed, std::span<const Leg> legs);

}  // namespace pcycle
