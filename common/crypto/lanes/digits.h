/* Signed digits of a scalar (Booth's recoding). Constant time. */
#pragma once

#include "common/base/bytes.h"
#include "common/crypto/scalar.h"
#include "common/crypto/wide.h"

enum {
    /* A scalar's 253 bits, and a sign. */
    SIGNED_SCALAR_BITS = 254
};

/* Twice a number, little-endian, padded so that a digit may start anywhere up to bit 320. */
typedef struct {
    uint8_t bytes[48];
} digits;

INLINE void digits_of(digits *out, const scalar *value)
{
    uint64_t below = 0;
    for (size_t i = 0; i < 6; i++) {
        uint64_t limb = i < 4 ? value->limb[i] : 0;
        store_le64(out->bytes + 8 * i, limb << 1 | below >> 63);
        below = limb;
    }
}

/* Good for the digits that lie within 63 bits. */
INLINE void digits_of_small(digits *out, int32_t value)
{
    digits_of(out, &(scalar){{(uint64_t)(int64_t)value}});
}

/* Digit `index` in radix 2^bits: from -2^(bits - 1) to 2^(bits - 1), in two's complement. A window
 * whose top bit is set counts as negative, and the next makes up for it by reading that bit too. */
INLINE uint64_t digit_at(const digits *number, size_t index, size_t bits)
{
    size_t start = index * bits;
    uint64_t window = load_le64(number->bytes + start / 8) >> start % 8;
    window &= (UINT64_C(2) << bits) - 1;
    return ((window + 1) >> 1) - (window >> bits << bits);
}

INLINE uint64_t digit_size(uint64_t digit)
{
    uint64_t negative = -(digit >> 63);
    return (digit ^ negative) - negative;
}
