#pragma once

#include "io/draft/draft.hpp"

namespace pcycle {

/// Drops self-loops, and folds links that are listed once in each direction. Routes follow.
void fold_links(Draft& draft);

/// Divides the amounts by what a channel carries, and says so.
void turn_into_channels(Draft& draft, std::optional<double> channel_rate);

/// Drops empty demands, adds repeated ones and folds opposite ones unless they are different services, and
/// rounds up. Demands keep their order.
void fold_demands(Draft& draft);

}  // namespace pcycle
