/* What the arithmetic asks of gcc and clang: 128-bit integers, and control over inlining. */
#pragma once

__extension__ typedef unsigned __int128 uint128;
__extension__ typedef __int128 int128;

/* For the few lines of arithmetic that are only fast once their loop bounds are constants. */
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED
#endif
#endif

/* A FLATTENED function's whole call tree becomes one stretch of code. A BULKY function is inlined
 * there, and where the compiler likes. Under sanitizers that would take minutes to compile. */
#define FLATTENED static __attribute__((flatten, noinline, unused))
#if defined(SANITIZED)
#define BULKY static __attribute__((noinline, unused))
#else
#define BULKY static inline
#endif
