#pragma once

#include "base/deadline.hpp"
#include "pcycle/plan.hpp"
#include "restoration/switching.hpp"

namespace pcycle {

struct Regeneration {
  /// The fewest regenerators that the resulting switching plan could do with.
  Units bound = 0;
  bool ran_out_of_time = false;
};

/// Adds to the regenerators that the channels have, so that each route and enough arcs are within reach.
Regeneration place_regenerators(Plan& plan, const Deadline& limit);

/// The switching that a valid plan was made for: as the design's, on the arcs that are within reach.
Switching switching_of(const Plan& plan);

}  // namespace pcycle
