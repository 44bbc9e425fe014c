#pragma once

#include <string>
#include <vector>

#include "io/draft/draft.hpp"

namespace pcycle {

/// GNPy needs no coordinates, so its files often hold zeros or a sketch in their place. Keeps them as
/// degrees only if they look so.
void settle_gnpy_coordinates(Draft& draft);

/// Joins the two links at each of the nodes `passed` into one, and drops those nodes.
void join_spans(Draft& draft, const std::vector<bool>& passed);

}  // namespace pcycle
