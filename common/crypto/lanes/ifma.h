/* The field on AVX-512 IFMA: eight lanes. field.h says what a field provides. Everything from here
 * to the includer's IFMA_END is compiled for that CPU, and must not run on another. */
#pragma once

#include <immintrin.h>
#include <stdint.h>

#include "common/crypto/wide.h"

#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx512f,avx512ifma"))), apply_to = function)
#define IFMA_END _Pragma("clang attribute pop")
#else
#pragma GCC push_options
#pragma GCC target("avx512f,avx512ifma")
#define IFMA_END _Pragma("GCC pop_options")
#endif

enum {
    LANES = 8,
    TABLE_BITS = 6,
    TABLE_ENTRIES = 1 << (TABLE_BITS - 1),
    ENTRY_WORDS = 16,
    SUBTRACTION_BIAS_BITS = 9
};

#define LIMB_MASK ((UINT64_C(1) << 51) - 1)

typedef uint64_t word __attribute__((vector_size(8 * LANES)));

typedef struct {
    word limb[5];
} fe;

/* No instruction branches on a vector, so a mask has nothing to hide from. */
INLINE word word_opaque(word value)
{
    return value;
}

/* Lane i is place index[i] mod 16 of `low` followed by `high`. */
INLINE word permute(word low, word high, word index)
{
    return (word)_mm512_permutex2var_epi64((__m512i)low, (__m512i)index, (__m512i)high);
}

/* Transposes the 4 by 4 square in the low halves of four words, and that in the high halves. */
INLINE void transpose_halves(word out[4], const word in[4])
{
    UNROLLED
    for (int i = 0; i < 2; i++) {
        word pairs[2];
        UNROLLED
        for (int j = 0; j < 2; j++) {
            __m512i a = (__m512i)in[2 * j], b = (__m512i)in[2 * j + 1];
            pairs[j] = (word)(i == 0 ? _mm512_unpacklo_epi64(a, b) : _mm512_unpackhi_epi64(a, b));
        }
        out[i] = permute(pairs[0], pairs[1], (word){0, 1, 8, 9, 4, 5, 12, 13});
        out[i + 2] = permute(pairs[0], pairs[1], (word){2, 3, 10, 11, 6, 7, 14, 15});
    }
}

INLINE void words_gather(word *out, const uint64_t *const rows[LANES], size_t count)
{
    UNROLLED
    for (size_t k = 0; k < count; k += 4) {
        word halves[4];
        UNROLLED
        for (int i = 0; i < 4; i++) {
            __m256i low = _mm256_loadu_si256((const void *)(rows[i] + k));
            __m256i high = _mm256_loadu_si256((const void *)(rows[i + 4] + k));
            halves[i] = (word)_mm512_inserti64x4(_mm512_castsi256_si512(low), high, 1);
        }
        transpose_halves(out + k, halves);
    }
}

INLINE void words_scatter(uint64_t *const rows[LANES], const word *in, size_t count)
{
    UNROLLED
    for (size_t k = 0; k < count; k += 4) {
        word halves[4];
        transpose_halves(halves, in + k);
        UNROLLED
        for (int i = 0; i < 4; i++) {
            __m512i both = (__m512i)halves[i];
            _mm256_storeu_si256((void *)(rows[i] + k), _mm512_castsi512_si256(both));
            _mm256_storeu_si256((void *)(rows[i + 4] + k), _mm512_extracti64x4_epi64(both, 1));
        }
    }
}

/* sum + the low, or the high, 52 bits of the product of two 52-bit factors. */
INLINE word add_low(word sum, word a, word b)
{
    return (word)_mm512_madd52lo_epu64((__m512i)sum, (__m512i)a, (__m512i)b);
}

INLINE word add_high(word sum, word a, word b)
{
    return (word)_mm512_madd52hi_epu64((__m512i)sum, (__m512i)a, (__m512i)b);
}

/* The multiplier reads only 52 bits, so every sum is carried. Limbs end below 2^51 + 2^18. */
INLINE fe fe_settle(fe a)
{
    fe out;
    out.limb[0] = add_low(a.limb[0] & LIMB_MASK, a.limb[4] >> 51, (word){0} + 19);
    UNROLLED
    for (int i = 1; i < 5; i++)
        out.limb[i] = (a.limb[i] & LIMB_MASK) + (a.limb[i - 1] >> 51);
    return out;
}

/* 2^255 = 19. The largest result is (1 + 19 * 14) 2^52, which is below 2^9 times a limb of 2p. */
INLINE fe fold_columns(const word column[10])
{
    fe out;
    UNROLLED
    for (int i = 0; i < 5; i++) {
        word high = column[i + 5];
        out.limb[i] = column[i] + high + (high << 1) + (high << 4);
    }
    return out;
}

/* A high half weighs 2^52, which is twice the next limb's unit. */
INLINE fe fe_raw_mul(fe a, fe b)
{
    word column[10];
    UNROLLED
    for (int k = 0; k < 10; k++) {
        word sum = {0};
        UNROLLED
        for (int i = 0; i < 5; i++)
            if (k - 1 - i >= 0 && k - 1 - i < 5)
                sum = add_high(sum, a.limb[i], b.limb[k - 1 - i]);
        sum += sum;
        UNROLLED
        for (int i = 0; i < 5; i++)
            if (k - i >= 0 && k - i < 5)
                sum = add_low(sum, a.limb[i], b.limb[k - i]);
        column[k] = sum;
    }
    return fold_columns(column);
}

/* As above, but a product of two different limbs is made once and counts twice. */
INLINE fe fe_raw_square(fe a)
{
    word column[10];
    UNROLLED
    for (int k = 0; k < 10; k++) {
        word sum = {0};
        UNROLLED
        for (int i = 0; i < 5; i++)
            if (k - 1 - i > i && k - 1 - i < 5)
                sum = add_high(sum, a.limb[i], a.limb[k - 1 - i]);
        sum += sum;
        UNROLLED
        for (int i = 0; i < 5; i++)
            if (k - i > i && k - i < 5)
                sum = add_low(sum, a.limb[i], a.limb[k - i]);
        word middle = a.limb[k / 2];
        column[k] = k % 2 ? 2 * add_high(sum, middle, middle) : add_low(2 * sum, middle, middle);
    }
    return fold_columns(column);
}

/* Word k of every entry lies in four registers, among which a permutation picks. */
typedef struct {
    word columns[ENTRY_WORDS][TABLE_ENTRIES / LANES];
} secret_table;

INLINE void table_set(secret_table *table, size_t index, const uint64_t entry[ENTRY_WORDS])
{
    for (size_t k = 0; k < ENTRY_WORDS; k++)
        table->columns[k][index / LANES][index % LANES] = entry[k];
}

INLINE void table_get(word out[ENTRY_WORDS], const secret_table *table, word index)
{
    word upper = -(index >> 4 & 1);
    UNROLLED
    for (size_t k = 0; k < ENTRY_WORDS; k++) {
        const word *column = table->columns[k];
        out[k] = (permute(column[0], column[1], index) & ~upper) |
                 (permute(column[2], column[3], index) & upper);
    }
}
