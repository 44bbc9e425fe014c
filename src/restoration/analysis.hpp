#pragma once

#include "pcycle/analyze.hpp"
#include "restoration/switching.hpp"

namespace pcycle {

/// `analyze`, for what switches in this way.
Analysis analysis_of(const Switching& switching, const AnalysisOptions& options);

}  // namespace pcycle
