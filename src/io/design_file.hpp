#pragma once

#include <string_view>

#include "pcycle/design.hpp"

namespace pcycle {

constexpr std::string_view design_format = "pcycle-design";
constexpr int design_version = 1;

Design parse_design(std::string_view text);

}  // namespace pcycle
