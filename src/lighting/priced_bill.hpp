#pragma once

#include "pcycle/plan.hpp"

namespace pcycle {

/// `bill_of`, for a plan whose light is known to be valid.
std::vector<BillItem> items_of(const Plan& plan);

/// The total, if the equipment has prices.
std::optional<double> equipment_cost(const Plan& plan);
/// Of what a kept plan does not have.
double new_equipment_cost(const std::vector<BillItem>& bill);

/// All that a kept plan has bought, on today's nodes and links.
std::vector<BillItem> deployed_items(const Plan& kept, const Network& today);

/// On a fixed grid: the modes that carry a channel and fit the spacing, each with its transponder's place.
std::vector<std::pair<std::size_t, Mode>> channel_modes(const Plan& plan);

}  // namespace pcycle
