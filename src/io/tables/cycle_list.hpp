#pragma once

#include <string_view>

#include "pcycle/cycles.hpp"

namespace pcycle {

CyclesFile parse_cycles(std::string_view bytes, const Network& network);

/// Whether a file given to --keep is such a list, and not a design or a plan.
bool is_cycle_list(const std::filesystem::path& path);

/// A list that `parse_cycles` reads.
std::string cycles_json(const Network& network, const std::vector<Cycle>& cycles);

}  // namespace pcycle
