#pragma once

#include "io/draft/record.hpp"

namespace pcycle {

/// Takes the values of a demand's record that describe its service. An empty one says nothing.
Service service_in(Record& record, const DemandColumns& columns, Notices& notices);

}  // namespace pcycle
