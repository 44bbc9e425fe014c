#pragma once

#include <string>

#include "report/projection.hpp"

namespace pcycle {

/// The `d` of a path round the land in a box of the drawing, to be filled by the even-odd rule. Land that
/// goes on beyond the box is closed along the box's sides.
std::string land_path(const Projection& projection, Point corner, Point size);

}  // namespace pcycle
