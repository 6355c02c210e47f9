/* 128-bit integers, which gcc and clang have on every 64-bit target. */
#pragma once

__extension__ typedef unsigned __int128 uint128;
__extension__ typedef __int128 int128;

/* For the few lines of arithmetic that are only fast once their loop bounds are constants. */
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")

/* For a function whose whole call tree should be one stretch of code. */
#define FLATTENED static __attribute__((flatten, noinline, unused))
