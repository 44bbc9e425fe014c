#pragma once

#include <string>
#include <vector>

#include "pcycle/design.hpp"

namespace pcycle {

/// Replays every failure that the design is held to. Returns a sentence for each fault: a shortfall, a
/// malformed cycle or bypass, traffic given up without cause, or a wrong figure in the summary.
[[nodiscard]] std::vector<std::string> verify(const Design& design);

}  // namespace pcycle
