#pragma once

#include "io/draft/draft.hpp"

namespace pcycle {

/// Gives each link that names no ends the sites nearest to those of its line, within `snap_km`. Notes the
/// lines that end further from the sites that they name, and the sites that no line reaches.
void join_lines_to_sites(Draft& draft, double snap_km);

}  // namespace pcycle
