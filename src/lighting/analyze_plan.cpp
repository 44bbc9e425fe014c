#include "lighting/regenerators.hpp"
#include "restoration/analysis.hpp"
#include "verify/faults.hpp"

namespace pcycle {

Analysis analyze_plan(const Plan& plan, const AnalysisOptions& options) {
  require_valid(plan);
  return analysis_of(switching_of(plan), options);
}

}  // namespace pcycle
