#pragma once

#include "pcycle/plan.hpp"

namespace pcycle {

/// Hands a deployed plan's fibres to an unlit plan, and its channels to the units and copies that run along
/// the same links. Those keep their numbers, and the others take the lowest that are free.
void keep_channels(const Plan& kept, Plan& plan);

}  // namespace pcycle
