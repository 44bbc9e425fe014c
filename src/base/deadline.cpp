#include "base/deadline.hpp"

#include <chrono>

#include "base/ablation.hpp"

namespace pcycle {

double wall_seconds() {
#ifdef PCYCLE_ABLATION
  // The benchmark runs on one thread, and what else runs on the machine must not count.
  return process_seconds();
#else
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
#endif
}

}  // namespace pcycle
