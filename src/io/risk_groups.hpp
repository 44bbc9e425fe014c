#pragma once

#include <string_view>

#include "pcycle/analyze.hpp"

namespace pcycle {

/// What `read_risk_groups` makes of a file's text.
std::vector<RiskGroup> parse_risk_groups(std::string_view text, const Network& network);

}  // namespace pcycle
