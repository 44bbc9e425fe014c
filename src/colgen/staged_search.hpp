#pragma once

#include <memory>

#include "colgen/state.hpp"

namespace pcycle {

/// The default method: a warm-up if the scheme is large, column generation, and then integer search.
std::unique_ptr<Search> staged_search(SearchState& state);

}  // namespace pcycle
