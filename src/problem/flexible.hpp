#pragma once

#include "network/equipment.hpp"
#include "problem/problem.hpp"

// What a flexible grid adds to a problem.

namespace pcycle {

/// Makes each demand one whole lightpath with a rate. One that states none carries the usual rate for each of
/// its units. Its units mean nothing until it is sized.
Network as_lightpaths(const Network& network);

/// Gives each routed demand the slots of its route, and sets the problem's limits for arcs. Throws
/// `InputError` for a link without a length, or a service that is wider than a fibre.
void size_lightpaths(Problem& problem);

/// For a demand's arcs, if none is beyond `longest`. It is empty on a fixed grid.
Ladder ladder_of(const Problem& problem, const Demand& demand, Length longest = any_length);

/// The same problem on a fixed grid, where each demand has these units wherever it is switched. The links'
/// capacities leave as much room as before. If no arc does with fewer, its optimum is a lower bound.
Problem with_fixed_widths(const Problem& problem, const std::vector<Units>& widths, const Workers& workers);

/// Parts the bands of the copies that are new wherever no reroute spans the place, since narrow bands are
/// easier to lay. None gets narrower than the cycle's widest reroute, so that later services fit too.
void part_bands(Structure& cycle);

}  // namespace pcycle
