#pragma once

#include <string_view>

#include "pcycle/equipment.hpp"

namespace pcycle {

/// As `read_equipment`, from the file's text.
EquipmentFile parse_equipment(std::string_view text);
std::string equipment_text(const Equipment& equipment);

}  // namespace pcycle
