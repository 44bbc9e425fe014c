#pragma once

#include <string_view>

#include "io/draft.hpp"

namespace pcycle {

bool is_sndlib_native(std::string_view text);

/// SNDlib's native text format.
Draft read_sndlib_native(std::string_view text);

}  // namespace pcycle
