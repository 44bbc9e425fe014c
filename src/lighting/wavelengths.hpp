#pragma once

#include "lighting/spectrum_search.hpp"
#include "pcycle/plan.hpp"

namespace pcycle {

/// What the searches for one plan share.
struct Lighting {
  /// Null if there is none.
  const Plan* kept;
  std::uint64_t seed;
  Deadline deadline;
  /// Gets the sum of the fibres whenever that may have changed.
  std::function<void(Units)> report;
};

/// Sets the plan's fibres and their bound, for these requests beside the light that has its slots already. It
/// keeps the fibres that the plan has. Throws `InputError` if reserved slots leave a request no room.
void fit_into_fibres(Plan& plan, const std::vector<SlotRequest>& placed, std::vector<SlotRequest>& requests,
                     const Lighting& lighting);

/// Gives wavelengths to the channels that have none.
void choose_wavelengths(Plan& plan, const Lighting& lighting);

}  // namespace pcycle
