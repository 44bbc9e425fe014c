#pragma once

#include "pcycle/plan.hpp"
#include "report/map.hpp"

namespace pcycle {

/// The page's section with a plan's figures, and its links against its wavelengths.
std::string spectrum_section(const Plan& plan);

/// A diamond around each node that has regenerators, the larger for more.
std::string regenerator_marks(const Plan& plan, const Map& map);

}  // namespace pcycle
