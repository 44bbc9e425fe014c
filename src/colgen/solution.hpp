#pragma once

#include <vector>

#include "schemes/pcycle/scheme.hpp"

namespace pcycle {

/// Copies of cycles, and how many of the copies with each order give each pattern.
template <class Count>
struct Selection {
  struct Copies {
    CandidatePtr candidate;
    Count count;
  };
  struct Use {
    int order = 0;
    Pattern pattern;
    Count count{};
  };
  /// Units that leave their flow's usual route.
  struct Detour {
    RoutePtr route;
    Count count;
  };
  std::vector<Copies> cycles;
  std::vector<Use> uses;
  std::vector<Detour> detours{};

  [[nodiscard]] double spare_cost() const {
    double sum = 0;
    for (const Copies& copies : cycles) sum += copies.candidate->cost * static_cast<double>(copies.count);
    return sum;
  }
};

/// What a solver proposes. It may be fractional, or wrong.
using Fractional = Selection<double>;
/// What `complete` returns: whole numbers that meet every need.
struct Solution : Selection<Units> {
  /// The channels that it takes beyond the capacities.
  Units overflow = 0;
  /// Their price, and that of the working routes if those are chosen.
  double other_cost = 0;

  [[nodiscard]] double cost() const { return spare_cost() + other_cost; }
};

Fractional as_fractional(const Solution& solution);

/// Those of the cycles that lie in the block.
Fractional fractional_of(Catalogue& catalogue, const std::vector<Cycle>& cycles);

/// Rounds a fractional solution down, counts in integers what is then short, covers that greedily, and drops
/// the copies that turn out to be spare. Every solution comes from here, so no solver's word is taken for
/// feasibility.
Solution complete(Catalogue& catalogue, const Fractional& fractional);

/// A solution as cycles of the network, each saying what its copies do.
std::vector<Cycle> cycles_of(const Catalogue& catalogue, const Solution& solution);

}  // namespace pcycle
