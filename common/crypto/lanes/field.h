/* Integers mod p = 2^255 - 19, one in each lane, as LIMBS limbs. Constant time.
 *
 * The includer has chosen a field, portable.h, avx2.h or ifma.h, which provides:
 *   word, fe           64 bits in each of LANES lanes, under C's operators; LIMBS of those
 *   limb_start         the bit at which a limb starts
 *   BIAS               a multiple of p, no limb of which is below that of a tight element
 *   word_opaque        hides a mask from the optimiser
 *   words_gather       out[k] gets rows[i][k] in lane i, for a multiple of four words
 *   words_scatter      the reverse
 *   fe_pack, fe_unpack a tight element to five words, and back
 *   fe_narrow          carries a difference if the field needs it
 *   fe_copy            assigns an element
 *   fe_mul_into        takes a loose element and a factor; `out` may be either
 *   fe_square_into     takes a factor
 *   fe_mul_canonical_into   fe_mul_into, where the second is a least residue
 *   table_get          reads a secret_table at a secret index in each lane; an index of -1 gives
 *                      any value
 *
 * Limbs are carried as seldom as possible, so elements come in three sizes:
 *   tight    what every function gives, but for those below. What is subtracted must be tight.
 *   factor   the sum of two tight elements, or fe_sub of up to three tight ones and a fourth
 *   loose    fe_sub_loose of up to two tight elements and a third
 * A mask is all ones or all zeros in a lane. */
#pragma once

#include <string.h>

#include "common/base/bytes.h"
#include "common/crypto/lanes/constants.h"

enum {
    FE_BYTES = 32,
    /* Independent chains of work that keep a core busy, where one would leave it waiting. */
    CHAINS = 4
};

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
    return (i + 1 < LIMBS ? limb_start(i + 1) : 255) - limb_start(i);
}

/* The low 255 bits of four little-endian words. */
INLINE fe fe_from_words(const word in[4])
{
    fe out;
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        int at = limb_start(i) / 64, shift = limb_start(i) % 64;
        out.limb[i] = in[at] >> shift;
        if (shift != 0 && shift + bits_of_limb(i) > 64)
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

/* These read better than the _into forms, but may copy. */
INLINE fe fe_mul(fe a, fe b)
{
    fe first, second, product, out;
    fe_copy(&first, &a);
    fe_copy(&second, &b);
    fe_mul_into(&product, &first, &second);
    fe_copy(&out, &product);
    return out;
}

INLINE fe fe_square(fe a)
{
    fe power, out;
    fe_copy(&power, &a);
    fe_square_into(&power, &power);
    fe_copy(&out, &power);
    return out;
}

INLINE fe fe_add(fe a, fe b)
{
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        a.limb[i] += b.limb[i];
    return a;
}

INLINE fe fe_sub_loose(fe a, fe b)
{
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        a.limb[i] += BIAS[i] - b.limb[i];
    return a;
}

INLINE fe fe_sub(fe a, fe b)
{
    return fe_narrow(fe_sub_loose(a, b));
}

INLINE fe fe_negate(fe a)
{
    return fe_sub(fe_of(ZERO), a);
}

INLINE fe fe_select(word mask, fe if_set, fe if_clear)
{
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        if_clear.limb[i] ^= mask & (if_set.limb[i] ^ if_clear.limb[i]);
    return if_clear;
}

INLINE fe fe_negate_if(word mask, fe a)
{
    return fe_select(mask, fe_negate(a), a);
}

/* Of a tight element. In two's complement, BIAS - a is ~a + BIAS + 1. */
INLINE fe fe_negate_loose_if(word mask, fe a)
{
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        a.limb[i] = (a.limb[i] ^ mask) + (mask & (BIAS[i] + 1));
    return a;
}

/* Carries through every limb, and returns the multiple of 2^255 that falls off the top. */
INLINE word carry_out(fe *a)
{
    word carry = {0};
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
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
    UNROLLED
    for (int i = 1; i < LIMBS; i++)
        a.limb[0] |= a.limb[i];
    return mask_of_zero(a.limb[0]);
}

INLINE word fe_equal(fe a, fe b)
{
    return fe_is_zero(fe_sub_loose(a, b));
}

INLINE word fe_is_negative(fe a)
{
    return mask_of_bit(fe_canonical(a).limb[0]);
}

INLINE fe fe_abs(fe a)
{
    return fe_negate_if(fe_is_negative(a), a);
}

/* The least residue, in four little-endian words. */
INLINE void fe_to_words(word out[4], fe a)
{
    a = fe_canonical(a);
    out[0] = out[1] = out[2] = out[3] = (word){0};
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        int at = limb_start(i) / 64, shift = limb_start(i) % 64;
        out[at] |= a.limb[i] << shift;
        if (shift + bits_of_limb(i) > 64)
            out[at + 1] |= a.limb[i] >> (64 - shift);
    }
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
    word packed[4];
    fe_to_words(packed, a);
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
        fe_copy(&power[i], &a[i]);
    for (int step = 0; step < squarings; step++)
        for (size_t i = 0; i < count; i++)
            fe_square_into(&power[i], &power[i]);
    for (size_t i = 0; i < count; i++)
        fe_mul_into(&out[i], &power[i], &b[i]);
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
        fe_mul_into(&out[i], &out[i - 1], &in[i]);
    fe inverse = fe_invert(out[count - 1]);
    for (size_t i = count - 1; i > 0; i--) {
        fe_mul_into(&out[i], &inverse, &out[i - 1]);
        fe_mul_into(&inverse, &inverse, &in[i]);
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
