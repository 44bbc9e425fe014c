#pragma once

#include <cstdint>  // defines __GLIBC__

/// Compiles a function also for AVX2, which is used if the processor has it. Both versions must give the same
/// bits, so write out the lanes of any sum. Call no template from it: Clang 23 does not emit those.
#if defined(__x86_64__) && defined(__GLIBC__)
#define PCYCLE_WIDE_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define PCYCLE_WIDE_VECTORS
#endif
