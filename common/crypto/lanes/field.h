/* Integers mod p = 2^255 - 19, one in each lane, as five limbs in radix 2^LIMB_BITS. Constant time.
 *
 * The includer has chosen a field, portable.h or ifma.h, which provides:
 *   word, fe           64 bits in each of LANES lanes, under C's operators; five of those
 *   word_opaque        hides a mask from the optimiser
 *   words_gather       out[k] gets rows[i][k] in lane i, for a multiple of four words
 *   words_scatter      the reverse
 *   fe_mul, fe_square  take limbs up to 4 * 2^TIGHT_BITS
 *   fe_mul_canonical   fe_mul, where the second factor comes from fe_canonical
 *   secret_table       TABLE_ENTRIES entries of ENTRY_WORDS words; table_get takes a secret index
 *                      in each lane, and gives any value for one that is out of range
 *
 * Adding and subtracting do not carry. An element is tight if no limb is above that of BIAS, and
 * every other function gives tight elements. What is subtracted or negated must be tight, and a
 * factor may be made of at most four tight elements. A mask is all ones or all zeros in a lane. */
#pragma once

#include <string.h>

#include "common/base/bytes.h"
#include "common/crypto/lanes/constants.h"

enum {
    FE_BYTES = 32,
    TOP_LIMB_BITS = 255 - 4 * LIMB_BITS,
    /* Independent chains of work that keep a core busy, where one would leave it waiting. */
    CHAINS = 4
};

/* A multiple of p whose limbs are all just under 2^TIGHT_BITS. */
#define BIAS_LIMB(less, bits) ((UINT64_C(1) << TIGHT_BITS) - ((less) << (TIGHT_BITS - (bits))))
static const uint64_t BIAS[5] = {BIAS_LIMB(19, TOP_LIMB_BITS), BIAS_LIMB(1, LIMB_BITS),
                                 BIAS_LIMB(1, LIMB_BITS), BIAS_LIMB(1, LIMB_BITS),
                                 BIAS_LIMB(1, LIMB_BITS)};

INLINE size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* How many groups of `size` it takes to hold `count`. */
INLINE size_t groups_of(size_t size, size_t count)
{
    return (count + size - 1) / size;
}

INLINE word word_of(const uint64_t lanes[LANES])
{
    word value;
    memcpy(&value, lanes, sizeof value);
    return value;
}

INLINE void word_to_lanes(uint64_t lanes[LANES], word value)
{
    memcpy(lanes, &value, sizeof value);
}

INLINE word mask_of_bit(word value)
{
    return word_opaque(-(value & 1));
}

INLINE word mask_of_zero(word value)
{
    return ~mask_of_bit((value | -value) >> 63);
}

INLINE bool all_lanes(word mask)
{
    uint64_t lanes[LANES], all = 1;
    word_to_lanes(lanes, mask);
    for (size_t i = 0; i < LANES; i++)
        all &= lanes[i];
    return all;
}

INLINE int bits_of_limb(int i)
{
    return i < 4 ? LIMB_BITS : TOP_LIMB_BITS;
}

/* The low 255 bits of four little-endian words. */
INLINE fe fe_from_words(const word in[4])
{
    fe out;
    UNROLLED
    for (int i = 0; i < 5; i++) {
        int at = i * LIMB_BITS / 64, shift = i * LIMB_BITS % 64;
        out.limb[i] = in[at] >> shift;
        if (shift + bits_of_limb(i) > 64)
            out.limb[i] |= in[at + 1] << (64 - shift);
        out.limb[i] &= (UINT64_C(1) << bits_of_limb(i)) - 1;
    }
    return out;
}

/* A constant, in every lane. */
INLINE fe fe_of(const uint64_t words[4])
{
    word zero = {0};
    return fe_from_words(
        (word[4]){zero + words[0], zero + words[1], zero + words[2], zero + words[3]});
}

INLINE fe fe_add(fe a, fe b)
{
    UNROLLED
    for (int i = 0; i < 5; i++)
        a.limb[i] += b.limb[i];
    return a;
}

INLINE fe fe_sub(fe a, fe b)
{
    UNROLLED
    for (int i = 0; i < 5; i++)
        a.limb[i] += BIAS[i] - b.limb[i];
    return a;
}

INLINE fe fe_negate(fe a)
{
    return fe_sub(fe_of(ZERO), a);
}

INLINE fe fe_select(word mask, fe if_set, fe if_clear)
{
    UNROLLED
    for (int i = 0; i < 5; i++)
        if_clear.limb[i] ^= mask & (if_set.limb[i] ^ if_clear.limb[i]);
    return if_clear;
}

INLINE fe fe_negate_if(word mask, fe a)
{
    return fe_select(mask, fe_negate(a), a);
}

/* Carries through every limb, and returns the multiple of 2^255 that falls off the top. */
INLINE word carry_out(fe *a)
{
    word carry = {0};
    UNROLLED
    for (int i = 0; i < 5; i++) {
        carry += a->limb[i];
        a->limb[i] = carry & ((UINT64_C(1) << bits_of_limb(i)) - 1);
        carry >>= bits_of_limb(i);
    }
    return carry;
}

/* Tight, and below 2p. */
INLINE fe fe_carry(fe a)
{
    word carry = carry_out(&a);
    a.limb[0] += 19 * carry;
    return a;
}

/* The least residue. */
BULKY fe fe_canonical(fe a)
{
    fe trial = a = fe_carry(a);
    trial.limb[0] += 19;
    a.limb[0] += 19 & mask_of_bit(carry_out(&trial));
    carry_out(&a);
    return a;
}

INLINE word fe_is_zero(fe a)
{
    a = fe_canonical(a);
    return mask_of_zero(a.limb[0] | a.limb[1] | a.limb[2] | a.limb[3] | a.limb[4]);
}

INLINE word fe_equal(fe a, fe b)
{
    return fe_is_zero(fe_sub(a, b));
}

INLINE word fe_is_negative(fe a)
{
    return mask_of_bit(fe_canonical(a).limb[0]);
}

INLINE fe fe_abs(fe a)
{
    return fe_negate_if(fe_is_negative(a), a);
}

/* Reads the low 255 bits of up to LANES of `count` strings. Spare lanes hold 0. */
static inline fe fe_from_bytes(const uint8_t *in, size_t count)
{
    uint64_t lanes[4][LANES] = {0};
    for (size_t i = 0; i < smaller(count, LANES); i++)
        for (size_t k = 0; k < 4; k++)
            lanes[k][i] = load_le64(in + i * FE_BYTES + 8 * k);
    word words[4];
    memcpy(words, lanes, sizeof words);
    return fe_from_words(words);
}

/* Writes up to LANES of `count` least residues. */
static inline void fe_to_bytes(uint8_t *out, fe a, size_t count)
{
    a = fe_canonical(a);
    word packed[4];
    UNROLLED
    for (int k = 0; k < 4; k++) {
        int written = k * (64 - LIMB_BITS);
        packed[k] = a.limb[k] >> written | a.limb[k + 1] << (LIMB_BITS - written);
    }
    uint64_t lanes[4][LANES];
    memcpy(lanes, packed, sizeof lanes);
    for (size_t i = 0; i < smaller(count, LANES); i++)
        for (size_t k = 0; k < 4; k++)
            store_le64(out + i * FE_BYTES + 8 * k, lanes[k][i]);
}

/* out[i] = a[i]^(2^squarings) b[i], for up to CHAINS elements. `out` may be `a`. */
FLATTENED void square_then_mul(fe *out, const fe *a, int squarings, const fe *b, size_t count)
{
    fe power[CHAINS];
    for (size_t i = 0; i < count; i++)
        power[i] = a[i];
    for (int step = 0; step < squarings; step++)
        for (size_t i = 0; i < count; i++)
            power[i] = fe_square(power[i]);
    for (size_t i = 0; i < count; i++)
        out[i] = fe_mul(power[i], b[i]);
}

/* out[i] = a[i]^((p - 5) / 8) = a[i]^(2^252 - 3). Below, ones_n is a^(2^n - 1). */
static inline void fe_pow_p58(fe *out, const fe *a, size_t count)
{
    fe ones_5[CHAINS], ones_25[CHAINS], ones[CHAINS];
    square_then_mul(ones, a, 1, a, count);
    square_then_mul(ones, ones, 2, ones, count);
    square_then_mul(ones_5, ones, 1, a, count);
    square_then_mul(ones, ones_5, 5, ones_5, count);
    square_then_mul(ones, ones, 10, ones, count);
    square_then_mul(ones_25, ones, 5, ones_5, count);
    square_then_mul(ones, ones_25, 25, ones_25, count);
    square_then_mul(ones, ones, 50, ones, count);
    square_then_mul(ones, ones, 25, ones_25, count);
    square_then_mul(ones, ones, 125, ones, count);
    square_then_mul(out, ones, 2, a, count);
}

/* a^(p - 2) */
static inline fe fe_invert(fe a)
{
    fe power, cube = fe_mul(fe_square(a), a);
    fe_pow_p58(&power, &a, 1);
    square_then_mul(&power, &power, 3, &cube, 1);
    return power;
}

/* Inverts each of count > 0 elements, none of them 0, at the cost of one inversion. */
static inline void fe_invert_all(fe *restrict out, const fe *restrict in, size_t count)
{
    out[0] = in[0];
    for (size_t i = 1; i < count; i++)
        out[i] = fe_mul(out[i - 1], in[i]);
    fe inverse = fe_invert(out[count - 1]);
    for (size_t i = count - 1; i > 0; i--) {
        out[i] = fe_mul(inverse, out[i - 1]);
        inverse = fe_mul(inverse, in[i]);
    }
    out[0] = inverse;
}

/* SQRT_RATIO_M1 (RFC 9496, 4.2) of up to CHAINS pairs, where each u is tight. The candidate root is
 * u (u v)^((p - 5) / 8), which is the RFC's times a fourth root of 1. */
static inline void fe_sqrt_ratios(fe *root, word *was_square, const fe *u, const fe *v,
                                  size_t count)
{
    for (size_t i = 0; i < count; i++)
        root[i] = fe_mul(u[i], v[i]);
    fe_pow_p58(root, root, count);
    for (size_t i = 0; i < count; i++) {
        fe r = fe_mul(root[i], u[i]), check = fe_mul(v[i], fe_square(r));
        word correct = fe_equal(check, u[i]), flipped = fe_is_zero(fe_add(check, u[i]));
        word flipped_i = fe_is_zero(fe_add(check, fe_mul(u[i], fe_of(SQRT_M1))));
        root[i] = fe_abs(fe_select(flipped | flipped_i, fe_mul(r, fe_of(SQRT_M1)), r));
        was_square[i] = correct | flipped;
    }
}
