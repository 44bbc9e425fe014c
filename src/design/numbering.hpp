#pragma once

#include <vector>

#include "model/restoration.hpp"

namespace pcycle {

/// Puts the deployed cycles first, in their old order and with their nodes as they were listed, since
/// operations know them so. The new cycles follow in the order that they have.
void keep_numbers(const std::vector<Structure>& deployed, std::vector<Structure>& cycles);

}  // namespace pcycle
