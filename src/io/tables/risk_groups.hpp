#pragma once

#include <string_view>

#include "pcycle/analyze.hpp"

namespace pcycle {

/// What `read_risk_groups` makes of a file's content.
std::vector<RiskGroup> parse_risk_groups(std::string_view bytes, const Network& network,
                                         std::vector<std::string>& notices);

}  // namespace pcycle
