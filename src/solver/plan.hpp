#pragma once

#include <vector>

#include "solver/catalogue.hpp"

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
  std::vector<Copies> rings;
  std::vector<Use> uses;

  [[nodiscard]] double cost() const {
    double sum = 0;
    for (const Copies& copies : rings) sum += copies.candidate->cost * static_cast<double>(copies.count);
    return sum;
  }
};

/// What a solver proposes. It may be fractional, or wrong.
using Mix = Selection<double>;
/// What `complete` returns: whole numbers that meet every need.
using Plan = Selection<Units>;

Mix as_mix(const Plan& plan);

/// Rounds a mix down, counts in integers what is then short, covers that greedily, and drops the copies
/// that turn out to be spare. Every plan comes from here, so no solver's word is taken for feasibility.
Plan complete(Catalogue& catalogue, const Mix& mix);

/// A plan as cycles of the network, each saying what its copies do.
std::vector<Cycle> cycles_of(const Catalogue& catalogue, const Plan& plan);

}  // namespace pcycle
