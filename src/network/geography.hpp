#pragma once

#include <optional>

#include "pcycle/network.hpp"

namespace pcycle {

/// The link's own length, or else the great-circle distance between its ends.
std::optional<double> length_km(const Network& network, const Link& link);

/// The same for each link; empty if one has none.
std::vector<double> all_lengths_km(const Network& network);

/// The same, or an `InputError` that names the link.
double required_length_km(const Network& network, const Link& link);

}  // namespace pcycle
