/* Counts the cells of one kind in any rectangle, in constant time. */
#pragma once

#include "prover/solution/solution.h"

typedef struct {
    uint32_t stride;
    uint32_t *above_left; /* Per corner of a cell. Release with free. */
} tally;

/* Counts the cells whose value lies from `min` to `max`. */
tally tally_cells(const statement *s, uint32_t min, uint32_t max);

static inline uint32_t tally_in(const tally *t, rectangle z)
{
    const uint32_t *top = t->above_left + z.top * t->stride + z.left;
    const uint32_t *bottom = top + z.height * t->stride;
    return bottom[z.width] - bottom[0] - top[z.width] + top[0];
}
