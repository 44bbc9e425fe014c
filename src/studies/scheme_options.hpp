#pragma once

#include "model/rules.hpp"
#include "pcycle/solve.hpp"

// Which of the user's options each scheme of a comparison follows.

namespace pcycle {

/// Those that concern it: limits on cycles leave a scheme without cycles alone, and only the rules that
/// switch next to the failure choose their own routes. The network is to have its costs and defaults already.
Options options_under(const Rule& rule, Options options);

/// Why the scheme cannot follow those options on this network. Empty if it can.
std::string why_not_under(const Rule& rule, const Network& network, const Options& own);

}  // namespace pcycle
