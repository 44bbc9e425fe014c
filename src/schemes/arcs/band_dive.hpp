#pragma once

#include "schemes/arcs/mixture.hpp"

namespace pcycle {

/// A few of the widths that services take. `cycles` are those of a design that nearly does.
Bands bands_for(std::vector<Units> widths, const std::vector<Structure>& cycles);

struct BandedCycles {
  std::vector<Structure> cycles;
  /// Whether the clock changed the dive's course.
  bool was_hurried = false;
};

/// Cycles whose copies come in whole bands, and nearly hold the scheme's needs. They have no reroutes. It
/// dives on a mixture, and fixes only the copies: first the widest bands, and then ever narrower ones. It
/// takes about `most_work` at most, and may run on several threads.
BandedCycles dive_in_bands(const ArcScheme& scheme, const std::vector<Structure>& start, double most_work,
                           const Deadline& deadline, std::uint64_t seed);

}  // namespace pcycle
