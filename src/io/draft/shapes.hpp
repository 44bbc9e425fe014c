#pragma once

#include <vector>

#include "io/draft/record.hpp"

namespace pcycle {

/// Whether a link that is drawn so could have this length. Any fits where there is no line.
bool fits_line(double km, const std::vector<Location>& line);

/// A link's `shape`, as a list or as the text of one.
std::vector<Location> shape_in(Record& record, Notices& notices);

/// Once the names are matched: turns each shape to run from source to target, takes its link's ends off it,
/// and measures the links that state no length.
void fit_shapes(Draft& draft);

}  // namespace pcycle
