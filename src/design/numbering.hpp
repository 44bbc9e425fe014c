#pragma once

#include <vector>

#include "pcycle/design.hpp"

namespace pcycle {

/// Puts the deployed cycles first, in their old order and with their nodes as they were listed, since
/// operations know them so. The new cycles follow in the order that they have.
void keep_numbers(const std::vector<Cycle>& deployed, std::vector<Cycle>& cycles);

}  // namespace pcycle
