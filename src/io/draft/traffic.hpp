#pragma once

#include <string_view>

#include "pcycle/network.hpp"

namespace pcycle {

/// Replaces the demands by the traffic that a text such as "uniform:1:20" asks for.
Network with_traffic(const Network& network, std::string_view traffic, std::uint64_t seed);

}  // namespace pcycle
