#pragma once

#include <memory>

#include "solver/standing.hpp"

namespace pcycle {

/// The default method.
std::unique_ptr<Search> tuned_search(Standing& standing);

}  // namespace pcycle
