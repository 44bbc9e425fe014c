#pragma once

#include "base/deadline.hpp"
#include "pcycle/plan.hpp"
#include "restoration/switching.hpp"

namespace pcycle {

/// Adds to the regenerators that the channels have, so that each route and enough arcs are within reach.
/// Returns the fewest that the resulting switching plan could do with.
Units place_regenerators(Plan& plan, const Deadline& deadline);

/// The switching that a valid plan was made for: as the design's, on the arcs that are within reach.
Switching switching_of(const Plan& plan);

}  // namespace pcycle
