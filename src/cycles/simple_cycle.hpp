#pragma once

#include <functional>
#include <vector>

#include "base/deadline.hpp"
#include "problem/block.hpp"

namespace pcycle {

constexpr int off_cycle = -1;

/// Starts the cycle at its lowest vertex and on the lower of its two edges there, so that equal cycles
/// have equal `edges`.
SimpleCycle canonical(SimpleCycle cycle);

/// The canonical cycle of a set of edges that form one.
SimpleCycle cycle_of_edges(const Block& block, const std::vector<int>& edges);

SimpleCycle cycle_of_links(const Block& block, const std::vector<LinkId>& links);

Circumference circumference_of(const Block& block, const SimpleCycle& cycle);
inline bool is_allowed(const Block& block, const SimpleCycle& cycle) {
  return circumference_of(block, cycle).fits(block.limit);
}

double cost_of(const Block& block, const SimpleCycle& cycle);

/// Of a canonical cycle.
Units kept_copies(const Block& block, const SimpleCycle& cycle);

/// Calls `visit` with each total that a copy of the cycle counts in.
template <class Visit>
void for_each_total(const Block& block, const SimpleCycle& cycle, const Visit& visit) {
  visit(Block::grand_total);
  for (const int vertex : cycle.vertices) visit(Block::vertex_total(vertex));
  for (const int edge : cycle.edges) visit(block.edge_total(edge));
}

/// For each vertex of the block, its place in `cycle.vertices`, or `off_cycle`.
std::vector<int> places_on(const Block& block, const SimpleCycle& cycle);

/// A cycle that serves a protectable need: the cheapest along its edge or edges, if that is allowed.
SimpleCycle short_cycle_for(const Block& block, int need);

/// Shows `visit` every allowed cycle once, until it returns false or the deadline passes. Returns whether all
/// were shown. Memory stays linear in the size of the block.
bool for_each_cycle(const Block& block, const Deadline& deadline,
                    const std::function<bool(const SimpleCycle&)>& visit);

}  // namespace pcycle
