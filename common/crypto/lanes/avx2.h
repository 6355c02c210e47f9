/* The field on AVX2: four lanes. field.h says what a field provides.
 *
 * The multiplier takes 32-bit factors, so the ten limbs have 26 and 25 bits in turn. Sizes below
 * are in units of a full limb: a tight element is at most 1.01, a factor 2.02, a loose one 4.04. */
#pragma once

#include <immintrin.h>

#include "common/crypto/lanes/target.h"

TARGET_BEGIN("avx2")

enum {
    LANES = 4,
    LIMBS = 10
};

typedef uint64_t word __attribute__((vector_size(8 * LANES)));

static const word LANE_NUMBERS = {0, 1, 2, 3};

typedef struct {
    word limb[LIMBS];
} fe;

/* 2p */
static const uint64_t BIAS[LIMBS] = {0x7ffffda, 0x3fffffe, 0x7fffffe, 0x3fffffe, 0x7fffffe,
                                     0x3fffffe, 0x7fffffe, 0x3fffffe, 0x7fffffe, 0x3fffffe};

INLINE int limb_start(int i)
{
    return (51 * i + 1) / 2;
}

/* No instruction branches on a vector, so a mask has nothing to hide from. */
INLINE word word_opaque(word value)
{
    return value;
}

INLINE void words_gather(word *out, const uint64_t *const rows[LANES], size_t count)
{
    UNROLLED
    for (size_t k = 0; k < count; k += 2) {
        __m256i even =
            _mm256_loadu2_m128i((const void *)(rows[2] + k), (const void *)(rows[0] + k));
        __m256i odd = _mm256_loadu2_m128i((const void *)(rows[3] + k), (const void *)(rows[1] + k));
        out[k] = (word)_mm256_unpacklo_epi64(even, odd);
        out[k + 1] = (word)_mm256_unpackhi_epi64(even, odd);
    }
}

INLINE void words_scatter(uint64_t *const rows[LANES], const word *in, size_t count)
{
    UNROLLED
    for (size_t k = 0; k < count; k += 2) {
        __m256i a = (__m256i)in[k], b = (__m256i)in[k + 1];
        _mm256_storeu2_m128i((void *)(rows[2] + k), (void *)(rows[0] + k),
                             _mm256_unpacklo_epi64(a, b));
        _mm256_storeu2_m128i((void *)(rows[3] + k), (void *)(rows[1] + k),
                             _mm256_unpackhi_epi64(a, b));
    }
}

INLINE void fe_pack(word out[5], const fe *a)
{
    UNROLLED
    for (int i = 0; i < 5; i++)
        out[i] = a->limb[2 * i] | a->limb[2 * i + 1] << 32;
}

INLINE void fe_unpack(fe *out, const word in[5])
{
    UNROLLED
    for (int i = 0; i < 5; i++) {
        out->limb[2 * i] = in[i] & UINT32_MAX;
        out->limb[2 * i + 1] = in[i] >> 32;
    }
}

/* Has the value worked out here. Left alone, compilers form all the products first, run out of
 * registers, and add them up from memory. */
INLINE word settled(word value)
{
#if !defined(CHECK_SECRETS_WITH_MSAN)
    __asm__ volatile("" : "+x"(value));
#endif
    return value;
}

/* Of the low 32 bits of each. */
INLINE word times(word a, word b)
{
    return (word)_mm256_mul_epu32((__m256i)a, (__m256i)b);
}

INLINE word times_19(word a)
{
    return times(a, (word){0} + 19);
}

INLINE word low_bits(word value, int limb)
{
    return value & ((UINT64_C(1) << (26 - limb % 2)) - 1);
}

INLINE word high_bits(word value, int limb)
{
    return value >> (26 - limb % 2);
}

/* Every limb carries at once. Limbs below 2^32 end tight. */
INLINE fe fe_narrow(fe a)
{
    fe out;
    out.limb[0] = low_bits(a.limb[0], 0) + times_19(high_bits(a.limb[9], 9));
    UNROLLED
    for (int i = 1; i < LIMBS; i++)
        out.limb[i] = low_bits(a.limb[i], i) + high_bits(a.limb[i - 1], i - 1);
    return out;
}

/* Columns below 2^63 become a tight element. Two chains of carries run side by side. */
INLINE fe carry_columns(word column[LIMBS])
{
    fe out;
    static const int order[] = {0, 5, 1, 6, 2, 7, 3, 8, 4, 9, 5, 0};
    UNROLLED
    for (int step = 0; step < 12; step++) {
        int i = order[step];
        column[(i + 1) % LIMBS] += high_bits(column[i], i) * (i == 9 ? 19 : 1);
        column[i] = low_bits(column[i], i);
    }
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        out.limb[i] = column[i];
    return out;
}

/* a b, as polynomials in y = 2^51, where y^5 = 19. 19 b must fit 32 bits. */
INLINE void half_product(word out[5], const word a[5], const word b[5])
{
    word turned[5] = {b[0], b[1], b[2], b[3], b[4]};
    UNROLLED
    for (int i = 0; i < 5; i++) {
        if (i > 0)
            turned[5 - i] = times_19(turned[5 - i]);
        UNROLLED
        for (int k = 0; k < 5; k++) {
            word product = times(a[i], turned[(k - i + 5) % 5]);
            out[k] = settled(i == 0 ? product : out[k] + product);
        }
    }
}

/* Karatsuba's method, on an element as its even limbs plus 2^26 times its odd ones. Two neighbours
 * in b add up to at most 2.02 * 1.5 * 2^26, and 19 times that is below 2^32. A column is at most
 * 4.04 * 2.02 * 125 * 2^52, which is below 2^63. */
BULKY fe fe_mul(fe a, fe b)
{
    word a_part[5], b_part[5], even[5], odd[5], mixed[5], column[LIMBS];
    UNROLLED
    for (int i = 0; i < 5; i++) {
        a_part[i] = a.limb[2 * i + 1];
        b_part[i] = b.limb[2 * i + 1];
    }
    half_product(odd, a_part, b_part);
    UNROLLED
    for (int i = 0; i < 5; i++) {
        a_part[i] = a.limb[2 * i];
        b_part[i] = b.limb[2 * i];
    }
    half_product(even, a_part, b_part);
    UNROLLED
    for (int i = 0; i < 5; i++) {
        column[2 * i] = settled(even[i] + odd[(i + 4) % 5] * (i == 0 ? 38 : 2));
        column[2 * i + 1] = settled(even[i] + odd[i]);
    }
    UNROLLED
    for (int i = 0; i < 5; i++) {
        a_part[i] += a.limb[2 * i + 1];
        b_part[i] += b.limb[2 * i + 1];
    }
    half_product(mixed, a_part, b_part);
    UNROLLED
    for (int i = 0; i < 5; i++)
        column[2 * i + 1] = mixed[i] - column[2 * i + 1];
    return carry_columns(column);
}

/* A product counts twice off the diagonal, twice if both limbs are odd, and 19 times if it wraps.
 */
BULKY fe fe_square(fe a)
{
    word column[LIMBS] = {0}, wrapped[LIMBS];
    UNROLLED
    for (int j = 5; j < LIMBS; j++)
        wrapped[j] = times(a.limb[j], (word){0} + (j % 2 ? 38 : 19));
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        word scaled[5];
        scaled[1] = a.limb[i];
        scaled[2] = scaled[1] + scaled[1];
        scaled[4] = scaled[2] + scaled[2];
        UNROLLED
        for (int j = i; j < LIMBS; j++) {
            int factor = (i < j ? 2 : 1) * (i & j & 1 ? 2 : 1), k = (i + j) % LIMBS;
            word product = i + j < LIMBS ? times(scaled[factor], a.limb[j])
                                         : times(scaled[factor >> j % 2], wrapped[j]);
            column[k] = settled(column[k] + product);
        }
    }
    return carry_columns(column);
}

INLINE fe fe_mul_canonical(fe a, fe b)
{
    return fe_mul(a, b);
}

/* A byte shuffle picks among four entries, and gives 0 for a control byte whose top bit is set. */
INLINE void table_get(word out[ENTRY_WORDS], const secret_table *table, word index)
{
    __m256i indices =
        _mm256_permutevar8x32_epi32((__m256i)index, _mm256_setr_epi32(0, 2, 4, 6, 0, 2, 4, 6));
    /* The four bytes of a lane become 4 index, 4 index + 1, and so on. */
    __m256i bytes = _mm256_shuffle_epi8(_mm256_slli_epi32(indices, 2),
                                        _mm256_setr_epi32(0, 0x04040404, 0x08080808, 0x0c0c0c0c, 0,
                                                          0x04040404, 0x08080808, 0x0c0c0c0c)) |
                    _mm256_set1_epi32(0x03020100);
    __m256i control[TABLE_ENTRIES / 4];
    UNROLLED
    for (int q = 0; q < TABLE_ENTRIES / 4; q++)
        control[q] =
            _mm256_adds_epu8(bytes ^ _mm256_set1_epi8((char)(16 * q)), _mm256_set1_epi8(0x70));
    for (size_t k = 0; k < ENTRY_WORDS; k++) {
        __m256i halves = _mm256_setzero_si256();
        UNROLLED
        for (int q = 0; q < TABLE_ENTRIES / 4; q++)
            halves |= _mm256_shuffle_epi8(_mm256_load_si256((const void *)table->words[k][q]),
                                          control[q]);
        out[k] =
            (word)_mm256_permutevar8x32_epi32(halves, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
    }
}
