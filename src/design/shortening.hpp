#pragma once

#include "design/driver.hpp"

namespace pcycle {

/// Chooses another switching plan for the same cycles, whose longest restored paths are short, and notes the
/// longest in the summary. It does nothing if some link has no length.
void shorten_restored_paths(const Problem& problem, Result& result, const Options& options,
                            const Deadline& deadline);

}  // namespace pcycle
