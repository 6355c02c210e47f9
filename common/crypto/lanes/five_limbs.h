/* What portable.h and ifma.h share. A limb has bits to spare, so sums need no carrying, and an
 * element is stored as it is. The includer has defined word, LIMB_BITS and TIGHT_BITS. */
#pragma once

#include <string.h>

enum {
    LIMBS = 5,
    TOP_LIMB_BITS = 255 - 4 * LIMB_BITS
};

typedef struct {
    word limb[LIMBS];
} fe;

/* A multiple of p whose limbs are all just under 2^TIGHT_BITS. An element is tight up to here. */
#define BIAS_LIMB(less, bits) ((UINT64_C(1) << TIGHT_BITS) - ((less) << (TIGHT_BITS - (bits))))
static const uint64_t BIAS[LIMBS] = {BIAS_LIMB(19, TOP_LIMB_BITS), BIAS_LIMB(1, LIMB_BITS),
                                     BIAS_LIMB(1, LIMB_BITS), BIAS_LIMB(1, LIMB_BITS),
                                     BIAS_LIMB(1, LIMB_BITS)};

INLINE int limb_start(int i)
{
    return i * LIMB_BITS;
}

INLINE fe fe_narrow(fe a)
{
    return a;
}

INLINE void fe_copy(fe *out, const fe *a)
{
    *out = *a;
}

INLINE void fe_pack(word out[5], const fe *a)
{
    memcpy(out, a, sizeof *a);
}

INLINE void fe_unpack(fe *out, const word in[5])
{
    memcpy(out, in, sizeof *out);
}
