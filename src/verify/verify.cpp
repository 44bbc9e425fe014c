#include "pcycle/verify.hpp"

#include <stdexcept>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "model/design_adapter.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

void refuse(std::string_view what, const Faults& faults) {
  if (faults.empty()) return;
  fail("the {} is not valid: {} (pcycle verify lists its {})", what, faults.front(),
       counted(faults.size(), "fault"));
}

}  // namespace

Faults design_faults(const Design& design, const Workers& workers) {
  Faults faults = form_faults(design);
  if (!faults.empty()) return faults;
  const Restoration restoration = restoration_of(design);
  faults = replay(design.network, restoration, workers);
  if (faults.empty()) faults = service_faults(design, restoration, workers);
  for (const Faults& more : {constraint_faults(design), design.file_faults})
    faults.insert(faults.end(), more.begin(), more.end());
  return faults;
}

Faults verify(const Design& design) { return design_faults(design, Workers(0)); }

void require_valid(const Design& design) { refuse("design", verify(design)); }
void require_valid(const Plan& plan) { refuse("plan", verify_plan(plan)); }

void ensure_sound(std::string_view what, const Faults& faults) {
  if (!faults.empty())
    throw std::logic_error(fmt::format("the {} failed its own verification: {}", what, faults.front()));
}

}  // namespace pcycle
