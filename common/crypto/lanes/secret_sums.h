/* Multiples of fixed points, in constant time. */
#pragma once

#include "common/crypto/lanes/digits.h"
#include "common/crypto/lanes/tables.h"

/* p += digit times the table's point */
FLATTENED void add_digit(extended *p, const secret_table *table, word digit)
{
    packed_affine q;
    table_get(q.words, table, magnitude(digit) - 1);
    add_signed(p, &q, digit);
}

/* p = digit times the table's point, for a digit that is not negative. */
static void set_digit(extended *p, const secret_table *table, word digit)
{
    packed_affine q;
    table_get(q.words, table, digit - 1);
    clear_where(&q, mask_of_zero(digit));
    *p = lift(&q);
}

/* p[i] = factors[i] times the comb's point. A stride of points goes through each window together,
 * while its table is in the cache. */
static void set_multiples(extended *p, const comb *table, const scalar *factors, size_t count)
{
    for (size_t at = 0; at < count; at += STRIDE, p += CHAINS) {
        digits numbers[CHAINS];
        size_t vectors = smaller(groups_of(LANES, count - at), CHAINS), top = COMB_WINDOWS - 1;
        for (size_t k = 0; k < vectors; k++) {
            digits_of(&numbers[k], factors + at + k * LANES, count - at - k * LANES);
            set_digit(&p[k], &table->windows[top], digit_at(&numbers[k], top, TABLE_BITS));
        }
        for (size_t w = 0; w < top; w++)
            for (size_t k = 0; k < vectors; k++)
                add_digit(&p[k], &table->windows[w], digit_at(&numbers[k], w, TABLE_BITS));
    }
}
