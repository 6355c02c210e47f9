#include "tests/conform/cases/spoil.h"

#include <sodium.h>
#include <string.h>

const char *const spoiling_names[SPOIL_KINDS] = {"bit-255",      "unreduced",     "negative",
                                                 "off-curve",    "piles-swapped", "pile-marked",
                                                 "pile-replaced"};

/* With two piles, a swap would be a shift. */
static bool swap_piles(batch *b, part p)
{
    EACH_CUT (cut, b->plan) {
        uint8_t *first = b->parts[p].data + cut->first_pile * POINT_BYTES, kept[POINT_BYTES];
        if (cut->q < 3)
            continue;
        memcpy(kept, first, POINT_BYTES);
        memcpy(first, first + POINT_BYTES, POINT_BYTES);
        memcpy(first + POINT_BYTES, kept, POINT_BYTES);
        return true;
    }
    return false;
}

/* Adds G[0], which changes the top card. */
static void mark(const group *g, uint8_t *pile)
{
    point decoded;
    scalar one = scalar_from_small(1);
    REQUIRE(group_decode(g, &decoded, pile, 1));
    group_combine_var(g, pile, &(combination){&one, &decoded, 1, &one, 1, {{0}}});
}

/* s <- 2^255 - 19 - s: the same point, to a decoder that does not check the sign. */
static void negate(uint8_t *s)
{
    uint8_t prime[POINT_BYTES];
    memset(prime, 0xff, sizeof prime);
    prime[0] = 0xed;
    prime[POINT_BYTES - 1] = 0x7f;
    sodium_sub(prime, s, sizeof prime);
    memcpy(s, prime, sizeof prime);
}

bool spoil_points(const group *g, batch *b, part p, spoiling how)
{
    if (how == SPOIL_SWAP)
        return swap_piles(b, p);
    if (b->parts[p].size == 0)
        return false;
    uint8_t *last = b->parts[p].data + b->parts[p].size - POINT_BYTES;
    if (how == SPOIL_BIT_255)
        last[POINT_BYTES - 1] |= 0x80;
    if (how == SPOIL_MARK)
        mark(g, last);
    if (how == SPOIL_IDENTITY || how == SPOIL_UNREDUCED || how == SPOIL_OFF_CURVE)
        memset(last, 0, POINT_BYTES);
    if (how == SPOIL_NEGATIVE || how == SPOIL_UNREDUCED)
        negate(last);
    for (point decoded; how == SPOIL_OFF_CURVE && group_decode(g, &decoded, last, 1);)
        last[0] += 2;
    return true;
}

void spoil_scalar(batch *b, part p, size_t index, int32_t by)
{
    uint8_t *bytes = b->parts[p].data + index * SCALAR_BYTES;
    scalar value;
    REQUIRE(scalars_decode(&value, bytes, 1));
    value = scalar_add(value, scalar_from_small(by));
    scalars_encode(bytes, &value, 1);
}

void spoil_scalar_encoding(batch *b, part p)
{
    uint8_t order[SCALAR_BYTES];
    scalar minus_one = scalar_from_small(-1);
    scalars_encode(order, &minus_one, 1);
    sodium_increment(order, sizeof order);
    sodium_add(b->parts[p].data + b->parts[p].size - SCALAR_BYTES, order, sizeof order);
}
