#pragma once

#include "pcycle/plan.hpp"

namespace pcycle {

/// A plan with its grid, reach and equipment, and nothing lit. What the options leave open comes from the
/// kept plan, and else from the equipment. Throws `InputError` for options that do not go together.
Plan unlit_plan(const Design& design, const AssignOptions& options);

}  // namespace pcycle
