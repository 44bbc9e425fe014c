#pragma once

#include "design/driver.hpp"
#include "studies/scheme_prices.hpp"

namespace pcycle {

/// Replays the failures, and then works out a scheme's figures. `prices` is null without any. A design of
/// p-cycles is lit for its price, within the deadline.
SchemeResult row_for(const Problem& problem, Result result, const SchemePrices* prices, bool opaque,
                     const Options& options, const Deadline& deadline);

}  // namespace pcycle
