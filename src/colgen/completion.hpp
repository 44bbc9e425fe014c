#pragma once

#include <functional>

#include "colgen/scheme.hpp"

namespace pcycle {

/// `Scheme::complete` for a scheme without lazy rows. It rounds down, counts in integers what is then short,
/// covers that greedily, and drops the copies that turn out to be spare. `column_for` gives a cheap column
/// that serves a need. Past the deadline it leaves more to those.
Solution complete_cover(const Scheme& scheme, const Fractional& fractional, const Deadline& deadline,
                        const std::function<ColumnPtr(int)>& column_for);

}  // namespace pcycle
