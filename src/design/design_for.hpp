#pragma once

#include "base/deadline.hpp"
#include "model/rules.hpp"
#include "problem/problem.hpp"

namespace pcycle {

/// What `solve` does once it has a problem. The search may go on until the deadline, and the design is not
/// yet verified.
Design design_for(const Problem& problem, const Options& options, const Deadline& deadline);

/// The bound is on the spare cost or, if `joint`, on the total.
Summary summary_of(double working, double spare, double bound, bool joint, Stop stopped);

}  // namespace pcycle
