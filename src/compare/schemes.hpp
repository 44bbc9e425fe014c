#pragma once

#include "base/deadline.hpp"
#include "pcycle/compare.hpp"

namespace pcycle {

// Each is given a network with costs and working routes, and checks its own result.

SchemeResult p_cycles(const Network& network, Protection rule, const Options& options,
                      const Deadline& deadline);
SchemeResult ring_cover(const Network& network, const Options& options, const Deadline& deadline);
SchemeResult shared_link(const Network& network, const Options& options, const Deadline& deadline);
SchemeResult shared_path(const Network& network, const Options& options, const Deadline& deadline);
/// It is exact, and so takes the time that it needs. Nothing if it is interrupted.
std::optional<SchemeResult> one_plus_one(const Network& network, const Options& options,
                                         const Deadline& deadline);

}  // namespace pcycle
