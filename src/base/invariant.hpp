#pragma once

#include <stdexcept>
#include <string>

namespace pcycle {

/// Asserts an invariant, in every build: a wrong design or bound is worse than none.
inline void ensure(bool holds, const char* invariant) {
  if (!holds) throw std::logic_error(std::string("this does not hold, though it must: ") + invariant);
}

}  // namespace pcycle
