#pragma once

#include "pcycle/plan.hpp"

namespace pcycle {

/// Hands a deployed plan's channels to the units and copies that run along
/// the same links. Those keep their numbers, and the others take the lowest that are free.
void keep_channels(const Plan& kept, Plan& plan);

/// Kept channels name their fibre pairs. That is needed only if some channel before them has ended.
void leave_usual_fibres_unsaid(Plan& plan);

}  // namespace pcycle
