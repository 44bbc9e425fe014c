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

/// If there are no demands, makes one of each link's working units.
void add_span_loads(Draft& draft);

/// Gives span loads their links as their routes. The links must be folded, and have their ids.
void pin_span_loads(Draft& draft);

}  // namespace pcycle
