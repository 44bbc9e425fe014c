#pragma once

#include "colgen/pricer.hpp"
#include "schemes/arcs/arc_scheme.hpp"

namespace pcycle {

/// Evaluates cycles one by one: all of them where they are few, and else those met by local search. A proof
/// goes through all, and so needs them to be listed.
std::unique_ptr<Pricer> arc_pricer(ArcScheme& scheme, SearchState& state, Pool& pool);

/// Whether there are at most so many.
bool can_list_cycles(const Graph& graph, int most, const Deadline& deadline);

}  // namespace pcycle
