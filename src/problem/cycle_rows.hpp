#pragma once

#include "colgen/duals.hpp"
#include "problem/block.hpp"

// What every scheme of simple cycles puts in its formulation. The totals are all copies, those through each
// vertex, and those along each edge.

namespace pcycle {

/// An overrun channel costs as much as this many copies of every edge, or this much if all are free.
constexpr double copies_for_a_channel = 100;

/// Adds the capacities after the needs, and the totals and costs. `column_of` makes the kept columns.
void formulate_block(const Block& block, const std::function<ColumnPtr(const SimpleCycle&)>& column_of,
                     Formulation& formulation);

/// With its cost, its capacities and its totals, and nothing that it gives.
Column bare_column(const Block& block, const SimpleCycle& cycle);

/// What a cycle pays at these duals, beside its cost, for running along each edge.
std::vector<double> edge_tolls(const Block& block, const Duals& duals);
/// What any cycle earns.
double copy_bonus(const Duals& duals);

/// A price for a unit that is missing, which is more than a copy of this cycle would take.
double penalty_beyond(const Block& block, const SimpleCycle& cycle, const Formulation& formulation);

Structure cycle_in_network(const Graph& graph, const SimpleCycle& simple);

}  // namespace pcycle
