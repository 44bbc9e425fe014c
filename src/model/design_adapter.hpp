#pragma once

#include "model/restoration.hpp"

// Between a `Restoration` and the public `Design`, which has a form of its own for each kind of reroute, and
// leaves those of single links unsaid.

namespace pcycle {

/// The design's nodes, links and failures must exist, and the ends of each bypass be on its cycle.
Restoration restoration_of(const Design& design);

/// Fills in the design's cycles, and what it lists as unprotected. It already lists its failures.
void write_into(Design& design, const Restoration& restoration);

/// Where simple cycles are switched beside the failure, what they do for a link follows from their shape.
/// This adds those reroutes, in place of any earlier ones. A restoration under `segment` that has none for
/// single demands is switched so, and is then given the rule `node`.
void add_link_reroutes(const Network& network, Restoration& restoration);

/// The links that have both ends on a cycle, and no part in it.
std::vector<LinkId> straddling_links(const Network& network, const Cycle& cycle);

/// For each link, what the copies could restore if it failed: a unit for each along it, and two for each that
/// it straddles.
std::vector<Units> envelope_of(const Design& design);
/// For each link, how far that is above the working units on it that ask for protection. It may be negative.
std::vector<Units> headroom_of(const Design& design);

Unprotected unprotected_of(const Failures& failures, const Loss& single);

}  // namespace pcycle
