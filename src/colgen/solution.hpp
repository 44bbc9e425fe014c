#pragma once

#include <vector>

#include "schemes/pcycle/scheme.hpp"

namespace pcycle {

/// Copies of rings, and how many of the copies with each order give each pattern.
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
  std::vector<Copies> rings;
  std::vector<Use> uses;
  std::vector<Detour> detours{};

  [[nodiscard]] double spare_cost() const {
    double sum = 0;
    for (const Copies& copies : rings) sum += copies.candidate->cost * static_cast<double>(copies.count);
    return sum;
  }
};

/// What a solver proposes. It may be fractional, or wrong.
using Mix = Selection<double>;
/// What `complete` returns: whole numbers that meet every need.
struct Plan : Selection<Units> {
  /// The channels that it takes beyond the capacities.
  Units overflow = 0;
  /// Their price, and that of the working routes if those are chosen.
  double other_cost = 0;

  [[nodiscard]] double cost() const { return spare_cost() + other_cost; }
};

Mix as_mix(const Plan& plan);

/// Those of the cycles that lie in the block.
Mix mix_of(Catalogue& catalogue, const std::vector<Cycle>& cycles);

/// Rounds a mix down, counts in integers what is then short, covers that greedily, and drops the copies
/// that turn out to be spare. Every plan comes from here, so no solver's word is taken for feasibility.
Plan complete(Catalogue& catalogue, const Mix& mix);

/// A plan as cycles of the network, each saying what its copies do.
std::vector<Cycle> cycles_of(const Catalogue& catalogue, const Plan& plan);

}  // namespace pcycle
