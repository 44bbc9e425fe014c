#pragma once

#include "cycles/frontier/diagram.hpp"

namespace pcycle {

/// The diagram of the cycles that run along `allowed` edges, or edges parallel to those.
Diagram subdiagram(const Diagram& diagram, const Graph& graph, const std::vector<bool>& allowed);

}  // namespace pcycle
