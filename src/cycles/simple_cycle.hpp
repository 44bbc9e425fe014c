#pragma once

#include <functional>
#include <vector>

#include "base/deadline.hpp"
#include "problem/block.hpp"

namespace pcycle {

constexpr int off_ring = -1;

/// Starts the ring at its lowest vertex and on the lower of its two edges there, so that equal rings
/// have equal `edges`.
Ring canonical(Ring ring);

/// The canonical ring of a set of edges that form one.
Ring ring_of_edges(const Block& block, const std::vector<int>& edges);

Ring ring_of_links(const Block& block, const std::vector<LinkId>& links);

Girth girth_of(const Block& block, const Ring& ring);
inline bool is_allowed(const Block& block, const Ring& ring) {
  return girth_of(block, ring).fits(block.limit);
}

double cost_of(const Block& block, const Ring& ring);

/// Of a canonical ring.
Units kept_copies(const Block& block, const Ring& ring);

/// Calls `visit` with each total that a copy of the ring counts in.
template <class Visit>
void for_each_total(const Block& block, const Ring& ring, const Visit& visit) {
  visit(Block::grand_total);
  for (const int vertex : ring.vertices) visit(Block::vertex_total(vertex));
  for (const int edge : ring.edges) visit(block.edge_total(edge));
}

/// For each vertex of the block, its place in `ring.vertices`, or `off_ring`.
std::vector<int> places_on(const Block& block, const Ring& ring);

/// A ring that serves a protectable need: the cheapest along its edge or edges, if that is allowed.
Ring short_ring_for(const Block& block, int need);

/// Shows `visit` every allowed ring once, until it returns false or the deadline passes. Returns whether all
/// were shown. Memory stays linear in the size of the block.
bool for_each_ring(const Block& block, const Deadline& deadline,
                   const std::function<bool(const Ring&)>& visit);

}  // namespace pcycle
