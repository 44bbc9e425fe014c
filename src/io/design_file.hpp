#pragma once

#include <string_view>

#include "pcycle/design.hpp"

namespace pcycle {

constexpr std::string_view design_format = "pcycle-design";
/// The newest. A design without failures of several links is written as version 1.
constexpr int design_version = 2;

Design parse_design(std::string_view text);

}  // namespace pcycle
