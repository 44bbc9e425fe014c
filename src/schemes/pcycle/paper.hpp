#pragma once

#include <memory>

#include "colgen/state.hpp"
#include "schemes/pcycle/scheme.hpp"

namespace pcycle {

/// Li and Fu's method: column generation that prices by integer programming, then the integer program
/// over the columns generated.
std::unique_ptr<Search> paper_search(CycleScheme& scheme, SearchState& state);

}  // namespace pcycle
