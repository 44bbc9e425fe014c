#pragma once

#include "io/draft/record.hpp"

namespace pcycle {

/// A link's installed fibre pairs, and its occupied and reserved slots.
Plant plant_in(Record& record, Notices& notices);

/// "1-8; 20", which a table may hold.
std::string slots_text(const std::vector<SlotRange>& ranges);

}  // namespace pcycle
