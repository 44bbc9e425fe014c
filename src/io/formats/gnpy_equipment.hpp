#pragma once

#include "io/text/json.hpp"
#include "pcycle/equipment.hpp"

namespace pcycle {

/// In the plain form, or in that of GNPy's YANG model.
bool is_gnpy_equipment(const Json& root);

/// Its transceivers, and the band in which GNPy accepts their slots. GNPy states what a mode needs and not
/// how far it reaches, so each reach is an estimate, with a notice.
EquipmentFile read_gnpy_equipment(const Json& root);

}  // namespace pcycle
