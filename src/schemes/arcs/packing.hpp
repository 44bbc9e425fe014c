#pragma once

#include <vector>

#include "schemes/arcs/arc_scheme.hpp"

namespace pcycle {

struct WeightedArc {
  CandidateArc candidate;
  double worth = 0;
};

/// The greatest worth of arcs that share no edge. It leaves just those in `arcs`.
double pack(const IndexedCycle& cycle, std::vector<WeightedArc>& arcs);

/// Whether the arcs for two needs may be in use at the same time.
using Compete = std::function<bool(int, int)>;

/// Some of the candidates that make up a pattern. There must be some.
std::vector<CandidateArc> arcs_for(const Pattern& pattern, const IndexedCycle& cycle,
                                   const std::vector<CandidateArc>& candidates, const Compete& compete);

}  // namespace pcycle
