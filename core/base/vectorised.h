#pragma once

/// For a function with a loop that the compiler vectorises: it is compiled for AVX2 as well, and the better
/// version is picked at start-up. Neither fuses a multiplication with an addition, so both give the same
/// bits.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(HEADLIGHT_SANITIZED)
#define HEADLIGHT_VECTORISED [[gnu::target_clones("avx2", "default"), gnu::flatten]]
#else
#define HEADLIGHT_VECTORISED
#endif
