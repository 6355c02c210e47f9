/* Signed digits of a number in each lane (Booth's recoding). Constant time. */
#pragma once

#include "common/crypto/backend/fixed_tables.h"
#include "common/crypto/lanes/field.h"
#include "common/crypto/scalar.h"

/* Twice the number, padded with zeros. */
typedef struct {
    word limb[6];
} digits;

/* Of up to LANES of count > 0 scalars. Spare lanes repeat the last. */
INLINE void digits_of(digits *out, const scalar *values, size_t count)
{
    const uint64_t *rows[LANES];
    for (size_t i = 0; i < LANES; i++)
        rows[i] = values[smaller(i, count - 1)].limb;
    word limb[4];
    words_gather(limb, rows, 4);
    out->limb[0] = limb[0] << 1;
    for (size_t k = 1; k < 4; k++)
        out->limb[k] = limb[k] << 1 | limb[k - 1] >> 63;
    out->limb[4] = out->limb[5] = (word){0};
}

/* Of one scalar, in every lane. */
INLINE void digits_of_one(digits *out, const scalar *value)
{
    out->limb[4] = out->limb[5] = (word){0};
    UNROLLED
    for (size_t k = 0; k < 4; k++)
        out->limb[k] = (word){0} + (value->limb[k] << 1 | (k > 0 ? value->limb[k - 1] >> 63 : 0));
}

/* Of a number in two's complement. Good for the digits that lie within its low 63 bits. */
INLINE digits digits_of_small(word value)
{
    return (digits){{value << 1}};
}

INLINE word bits_from(const digits *number, size_t start)
{
    const word *limb = &number->limb[start / 64];
    return limb[0] >> start % 64 | limb[1] << 1 << (63 - start % 64);
}

/* A window whose top bit is set counts as negative, and the next makes up for it by reading that
 * bit too. So a digit runs from -2^(bits - 1) to 2^(bits - 1), in two's complement. */
INLINE word digit_of_window(word window, size_t bits)
{
    window &= (UINT64_C(2) << bits) - 1;
    return ((window + 1) >> 1) - (window >> bits << bits);
}

/* Digit `index`, in radix 2^bits, of each lane's number. */
INLINE word digit_at(const digits *number, size_t index, size_t bits)
{
    return digit_of_window(bits_from(number, index * bits), bits);
}

/* Of a number that all lanes hold, the digits in LANES windows from bit `start` on, one in each.
 * Needs (LANES - 1) bits < 64. */
INLINE word digits_across(const digits *number, size_t start, size_t bits)
{
    word low = bits_from(number, start), shift = LANE_NUMBERS * bits;
    if (LANES * bits < 64)
        return digit_of_window(low >> shift, bits);
    return digit_of_window(low >> shift | bits_from(number, start + 64) << 1 << (63 - shift), bits);
}

INLINE word magnitude(word digit)
{
    word negative = mask_of_bit(digit >> 63);
    return (digit ^ negative) - negative;
}
