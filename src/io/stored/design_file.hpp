#pragma once

#include <string_view>

#include "pcycle/design.hpp"

namespace pcycle {

Design parse_design(std::string_view text);

}  // namespace pcycle
