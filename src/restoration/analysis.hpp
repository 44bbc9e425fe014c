#pragma once

#include "pcycle/analyze.hpp"
#include "restoration/switching.hpp"

namespace pcycle {

/// `analyze`, for a valid design that switches in this way.
Analysis analysis_of(const Design& design, const Switching& switching, const AnalysisOptions& options);

}  // namespace pcycle
