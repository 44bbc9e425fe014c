#pragma once

#include <map>

#include "pcycle/solve.hpp"

namespace pcycle::test {

/// The least spare cost for a routed network of a dozen links and a few units, by trying everything.
/// It follows the definitions in docs/model.md, and uses none of the solver's code.
double brute_force_optimum(const Network& network, Protection rule);

/// The same under any options, with costs from the file; infinite if nothing fits. A kept design must be
/// for the same nodes and links, and for part of the first demand.
double brute_force_optimum(const Network& network, const Options& options);

/// For each link and node whose failure they fall short of, numbered as in a `Backup`: the units that it
/// cuts, and the most that these copies restore.
std::map<std::size_t, std::pair<Units, Units>> brute_force_shortfalls(const Network& network, Protection rule,
                                                                      const std::vector<Cycle>& cycles);

/// One unit on each simple route.
std::vector<Demand> all_routes(const Network& network, NodeId source, NodeId target);

/// Under the rule `node`, for a spare cost of at most `budget`.
std::size_t brute_force_fewest_cycles(const Network& network, double budget);

}  // namespace pcycle::test
