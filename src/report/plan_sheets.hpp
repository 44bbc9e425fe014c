#pragma once

#include "pcycle/plan.hpp"
#include "report/sheet.hpp"

namespace pcycle {

// Each refers to what it is given.

/// A row for each node, in order.
Sheet node_bill_sheet(const Plan& plan, const Switching& switching);
/// A row for each link, in order.
Sheet link_bill_sheet(const Plan& plan);

/// The JSON of a plan's table, or of transparent_paths. Throws `InputError` for another name, or
/// a plan that is not valid.
std::string plan_records(const Plan& plan, std::string_view table);

}  // namespace pcycle
