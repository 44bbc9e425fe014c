#include "lighting/bill.hpp"
#include "lighting/regenerators.hpp"
#include "restoration/analysis.hpp"

namespace pcycle {

Analysis analyze_plan(const Plan& plan, const AnalysisOptions& options) {
  require_valid(plan);
  return analysis_of(plan.design, switching_of(plan), options);
}

}  // namespace pcycle
