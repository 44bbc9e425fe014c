#pragma once

#include "problem/deployment.hpp"
#include "problem/problem.hpp"

namespace pcycle {

/// Units stay on their deployed routes. Growth follows them, unless it has a route of its own. Notes the kept
/// routes in the problem, and returns today's demands. Services keep their order, and kept units without an
/// id come before them.
std::vector<Demand> keep_routes(const Network& network, const Design& old, const Deployment& deployment,
                                Problem& problem);

/// A start for the search: what the kept copies did under single failures, for the demands that stay.
void keep_backups(const Design& old, const Deployment& deployment, Problem& problem);

}  // namespace pcycle
