#pragma once

#include <string>

#include "pcycle/network.hpp"

namespace pcycle {

/// Members for a JSON object, each after a comma: those of `service`, `gbps`, `class`, `max_latency_ms` and
/// `protected` that it has.
std::string service_members(const Service& service);

}  // namespace pcycle
