#pragma once

#include "io/stored/stored.hpp"
#include "pcycle/design.hpp"

namespace pcycle {

/// The design has one.
std::string certificate_json(const Design& design);
Certificate read_certificate(const Json& json, const Network& network, const References& known);

}  // namespace pcycle
