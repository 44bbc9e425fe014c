#pragma once

#include <memory>

#include "colgen/state.hpp"

namespace pcycle {

/// The default method.
std::unique_ptr<Search> tuned_search(Standing& standing);

}  // namespace pcycle
