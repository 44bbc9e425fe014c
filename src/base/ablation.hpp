#pragma once

namespace pcycle {

/// Whether a heuristic is switched on. In the library it always is. The ablation benchmark compiles the same
/// source with its own definition, to measure what each is worth (see docs/benchmarks.md).
#ifdef PCYCLE_ABLATION
bool switched_on(const char* heuristic);
/// The processor time that this process has used.
double process_seconds();
#else
constexpr bool switched_on(const char* /*heuristic*/) { return true; }
#endif

}  // namespace pcycle
