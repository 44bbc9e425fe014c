#pragma once

#include <string_view>

#include "io/text/json.hpp"
#include "pcycle/design.hpp"

namespace pcycle {

constexpr std::string_view design_format = "pcycle-design";
/// The newest. A design that an older version can express is written as that one.
constexpr int design_version = 3;

Design parse_design(std::string_view text);
Design design_in(const Json& root);

}  // namespace pcycle
