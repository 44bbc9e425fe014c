#pragma once

#include <memory>

#include "colgen/state.hpp"

namespace pcycle {

/// The default method.
std::unique_ptr<Search> staged_search(SearchState& state);

}  // namespace pcycle
