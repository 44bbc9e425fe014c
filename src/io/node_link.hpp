#pragma once

#include "io/draft.hpp"
#include "io/json.hpp"

namespace pcycle {

/// The network file: node-link JSON with demands.
Draft read_node_link(const Json& root);

}  // namespace pcycle
