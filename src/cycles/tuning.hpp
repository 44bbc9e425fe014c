#pragma once

#include <cstddef>

// The figures that steer the searches for cycles. None decides whether a bound is right. Temperatures are on
// the scale of the edges' costs, and a *junction* is a vertex with three or more edges.

namespace pcycle::tuning {

// ---- Annealing (annealing.cpp, annealer.cpp, guides.cpp)

/// Most runs are cool, and polish their start. A few are hot, to get past edges with very high prices.
constexpr double coolest = 0.1;
constexpr double doublings_to_hottest = 3.5;
/// The last move is made at this share of the first temperature.
constexpr double final_heat = 0.15;
/// A run is as long as for this many more junctions, so that a short cycle has the moves to grow.
constexpr int junctions_to_gain = 10;
/// A new path is a random walk, or follows a mate, or else a mesh. Each finds what the others miss.
constexpr double chance_of_walk = 0.15;
constexpr double chance_of_mate = 0.45;
/// Most guides run along the cycle itself at first, so a move may draw several.
constexpr int draws_of_a_guide = 3;
/// Longer paths are seldom accepted, and cost more to value. Those of guides are better, and may be longer.
constexpr int most_junctions = 6;
constexpr int most_guided_edges = 60;
constexpr int most_junctions_dropped = 20;
/// A new path mostly replaces the shorter arc between its ends, which changes the cycle less.
constexpr double chance_of_longer_arc = 0.1;
/// A mesh is the cheapest cycle along an edge at random weights. The logarithm of their range is wide enough
/// for the draws to differ, and edges in chains weigh less, so that large faces are found too.
constexpr int meshes_an_edge = 6;
constexpr double mesh_spread = 4.5;
constexpr double chain_share = 0.1;
/// A search for a mesh may look at every edge, so a graph with very many gets only a sample.
constexpr double most_looks_for_meshes = 2.5e7;

// ---- The order of the vertices (frontier/vertex_order.cpp)

/// An estimate of how a layer of the diagram grows with a frontier vertex that has one neighbour to come, or
/// more, and with a vertex just beyond the frontier.
constexpr double growth_by_one = 2.6;
constexpr double growth_by_more = 3.4;
constexpr double growth_beyond = 1.15;
/// The estimate counts every state that the frontier might have. About this share of them can become a cycle.
constexpr double arcs_a_state = 0.14;
/// A vertex is seldom better off further away, and each place takes time to value.
constexpr int longest_move = 40;
/// Temperatures, as multiples of the layers beside a vertex: from almost any move to almost none that loses.
constexpr double first_order_heat = 5;
constexpr double last_order_heat = 0.03;
/// A start matters more than how long it is annealed, so each round has twice as many as the last.
constexpr int first_starts = 2;
/// The passes over all vertices that a new order gets. The two best get more, for each start of the round.
constexpr int first_passes = 14;
constexpr int later_passes = 5;
/// The search ends after the work of a few passes over the diagram, or this much.
constexpr double most_order_work = 1;
/// Beyond this, no further search would bring a diagram within reach.
constexpr double hopeless_arcs = 1e10;

// ---- The frontier search (frontier/)

/// The memory for labels and tables, for the way back to the best cycles, and for one term's futures.
constexpr double most_bytes = 1.2e9;
constexpr double most_origin_bytes = 4e8;
constexpr double most_bytes_a_term = 1.5e8;
/// Longer lists of futures, for a state of the diagram or of a term, take more time than they save.
constexpr std::size_t most_futures_a_state = 500;
constexpr double longest_outlook = 250;
/// A term's table of leads is quadratic in the number of its states.
constexpr std::size_t most_tabled_states = 200;
/// Most vertices lie on a good cycle, so a label is ranked as if it got this share of the rewards to come.
constexpr double likely_on_cycle = 0.8;
/// The cycles that a search returns, at most one for each layer.
constexpr std::size_t closings_kept = 64;
/// The credit of a relaxed search changes by this factor a layer, and stays above this share of the most.
constexpr double credit_step = 1.25;
constexpr double least_credit_share = 0.4;
/// It rises if the last layer's pace, kept up for this share of the layers, would take most of the work left.
constexpr double share_of_layers = 0.25;
constexpr double share_of_limit = 0.8;
/// A search gives up if it would pass its limit by this factor; with all the credit, once it has spent a
/// share.
constexpr double far_beyond_limit = 2;
constexpr double share_spent = 0.25;

// ---- Surveys (frontier/survey.cpp)

/// Below the first, taking a part of a diagram saves nothing. Below the second, most of the time goes into
/// the terms' automata, so more labels in a state come nearly free.
constexpr double tiny_diagram_arcs = 1e4;
constexpr double small_diagram_arcs = 2e5;
constexpr int width_if_tiny = 16;
constexpr int width_if_small = 8;
constexpr int width_if_large = 2;
/// The edges of few cycles are quick to recombine, and those of many reach further.
constexpr int fewest_parents = 3;
constexpr double chance_of_another_parent = 0.7;
/// The cycles that spoil a bound often lie within about half of the vertices.
constexpr double chance_of_region = 0.4;
constexpr double smallest_region = 0.45;
constexpr double largest_region = 0.65;

}  // namespace pcycle::tuning
