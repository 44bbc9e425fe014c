#pragma once

#include "io/draft.hpp"

namespace pcycle {

/// Drops self-loops, and folds links that are listed once in each direction. Routes follow.
void fold_links(Draft& draft);

/// Drops empty demands, adds repeated ones, folds opposite ones, and rounds up. Demands keep their order.
void fold_demands(Draft& draft);

}  // namespace pcycle
