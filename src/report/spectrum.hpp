#pragma once

#include "pcycle/plan.hpp"
#include "report/map.hpp"

namespace pcycle {

/// The page's section with a plan's figures, and its links against its wavelengths.
std::string spectrum_section(const Plan& plan);

/// A diamond around each node that has regenerators and, where light is counted in slots, a square for its
/// transponders. They are larger for more.
std::string regenerator_marks(const Plan& plan, const Map& map);
/// Their legend.
std::string equipment_key(const Plan& plan);

}  // namespace pcycle
