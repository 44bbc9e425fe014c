#pragma once

#include <atomic>

namespace pcycle::cli {

/// From now on Ctrl-C or SIGTERM ends the process at once, and leaves no temporary file. Call it before any
/// thread is started.
void watch_signals();

/// From now on they set this flag first, and give a search a moment to write its best result.
const std::atomic<bool>& catch_interrupts();

bool is_interrupted();

}  // namespace pcycle::cli
