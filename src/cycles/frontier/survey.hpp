#pragma once

#include "cycles/frontier/search.hpp"

namespace pcycle {

/// A narrow frontier search on a random part of the diagram: the edges of some of the `parents`, which are
/// cycles' keys, or those of one region. A tiny diagram is searched whole, and only then may the result hold
/// bounds.
FrontierResult survey_diagram(const Diagram& diagram, const CycleObjective& objective,
                              std::span<const std::vector<int>> parents, std::uint64_t seed,
                              const Workers& workers, const Deadline& deadline);

/// A survey has no use for more parents than this.
constexpr int most_parents = 12;

/// A guess at a survey's work, before there has been one.
double survey_work(const Diagram& diagram);

/// For a search of the whole diagram that is to find what surveys have missed.
int thorough_width(const Diagram& diagram);

}  // namespace pcycle
