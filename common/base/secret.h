/* Integer work on secrets without branches or secret addresses. A mask is all ones or all zeros. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* DECLASSIFY marks each place where a value derived from secrets becomes public. It does nothing
 * outside the builds that check constant time, where secrets count as uninitialised memory. */
#if defined(CHECK_SECRETS_WITH_VALGRIND)
#include <valgrind/memcheck.h>
#define CLASSIFY(data, size) ((void)VALGRIND_MAKE_MEM_UNDEFINED(data, size))
#define DECLASSIFY(data, size) ((void)VALGRIND_MAKE_MEM_DEFINED(data, size))
#elif defined(CHECK_SECRETS_WITH_MSAN)
#include <sanitizer/msan_interface.h>
#define CLASSIFY(data, size) __msan_poison(data, size)
#define DECLASSIFY(data, size) __msan_unpoison(data, size)
#else
#define CLASSIFY(data, size) ((void)(data), (void)(size))
#define DECLASSIFY(data, size) ((void)(data), (void)(size))
#endif

/* Hides a value's range from the compiler, which would otherwise turn masks back into branches. */
static inline uint64_t ct_opaque(uint64_t value)
{
#if !defined(CHECK_SECRETS_WITH_MSAN) /* MemorySanitizer reports any secret that enters an asm. */
    __asm__("" : "+r"(value));
#endif
    return value;
}

static inline uint32_t ct_less(uint32_t a, uint32_t b)
{
    return (uint32_t)ct_opaque(((uint64_t)a - b) >> 32);
}

static inline uint32_t ct_equal(uint32_t a, uint32_t b)
{
    return ct_less(a ^ b, 1);
}

static inline uint32_t ct_select(uint32_t mask, uint32_t if_set, uint32_t if_clear)
{
    return if_clear ^ (mask & (if_set ^ if_clear));
}

/* value mod modulus, for value < 2 * modulus. */
static inline uint32_t ct_wrap(uint32_t value, uint32_t modulus)
{
    return value - (modulus & ~ct_less(value, modulus));
}

/* The least b with 2^b >= count. Not for secrets. */
static inline uint32_t bits_to_index(size_t count)
{
    return count < 2 ? 0 : 64 - (uint32_t)__builtin_clzll(count - 1);
}

/* Moves item j to place (j + shift) mod count, through a barrel of conditional moves. The items and
 * `shift` (below `count`) are secret. */
void ct_rotate(void *items, size_t count, size_t item_size, uint32_t shift);
