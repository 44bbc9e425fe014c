#pragma once

#include "lighting/wavelengths.hpp"

namespace pcycle {

/// On a flexible grid: gives the plan its working lightpaths and its bands, with their slots and the fibres.
/// Those of a kept plan stay as they are.
void light_flexibly(Plan& plan, const Lighting& lighting);

/// Then gives it each service's lightpath under each failure, with modes that keep the pools small, and
/// counts the transponders.
void restore_flexibly(Plan& plan, const Deadline& deadline);

}  // namespace pcycle
