#pragma once

#include <memory>
#include <optional>
#include <string>

#include "colgen/state.hpp"
#include "pcycle/solve.hpp"
#include "schemes/pcycle/scheme.hpp"

namespace pcycle {

/// The conventional method: one integer program over all cycles. Throws `InputError` if there are too many.
std::unique_ptr<Search> enumerating_search(CycleScheme& scheme, SearchState& state);

/// That program for a whole network, as the text of an LP file. Nothing if it was interrupted.
std::optional<std::string> all_cycles_lp_file(const Network& network, const Options& options);

}  // namespace pcycle
