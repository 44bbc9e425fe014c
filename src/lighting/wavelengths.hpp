#pragma once

#include "base/deadline.hpp"
#include "pcycle/plan.hpp"

namespace pcycle {

/// Gives wavelengths to the channels that have none. It starts from the plan's fibres, which must hold each
/// link's channels, and adds as few as it can. `report` gets their sum whenever that may have changed.
void choose_wavelengths(Plan& plan, std::uint64_t seed, const Deadline& deadline,
                        const std::function<void(Units)>& report);

}  // namespace pcycle
