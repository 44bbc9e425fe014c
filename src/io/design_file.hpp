#pragma once

#include <string_view>

#include "io/json.hpp"
#include "pcycle/design.hpp"

namespace pcycle {

constexpr std::string_view design_format = "pcycle-design";
/// The newest. A design that version 1 can express is written as version 1.
constexpr int design_version = 2;

Design parse_design(std::string_view text);
Design design_in(const Json& root);

}  // namespace pcycle
