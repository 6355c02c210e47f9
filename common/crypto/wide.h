/* What the arithmetic asks of gcc and clang: 128-bit integers, and control over inlining. */
#pragma once

#include <stdint.h>

__extension__ typedef unsigned __int128 uint128;
__extension__ typedef __int128 int128;

/* For the few lines of arithmetic that are only fast once their loop bounds are constants. */
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")

/* a + b + *carry and a - b - *borrow, which they update. gcc makes a chain of these one instruction
 * each only if it is given the builtins. */
#if defined(__x86_64__) && !defined(__clang__)
INLINE uint64_t add_carrying(uint8_t *carry, uint64_t a, uint64_t b)
{
    unsigned long long sum;
    *carry = __builtin_ia32_addcarryx_u64(*carry, a, b, &sum);
    return sum;
}

INLINE uint64_t subtract_borrowing(uint8_t *borrow, uint64_t a, uint64_t b)
{
    unsigned long long difference;
    *borrow = __builtin_ia32_sbb_u64(*borrow, a, b, &difference);
    return difference;
}
#else
INLINE uint64_t add_carrying(uint8_t *carry, uint64_t a, uint64_t b)
{
    uint128 sum = (uint128)a + b + *carry;
    *carry = (uint8_t)(sum >> 64);
    return (uint64_t)sum;
}

INLINE uint64_t subtract_borrowing(uint8_t *borrow, uint64_t a, uint64_t b)
{
    uint128 difference = (uint128)a - b - *borrow;
    *borrow = (uint8_t)(difference >> 64) & 1;
    return (uint64_t)difference;
}
#endif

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
