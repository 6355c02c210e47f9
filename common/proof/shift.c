#include "common/proof/shift.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/base/secret.h"

enum {
    STREAM_SHIFTS,
    STREAM_BLINDS
};

void shift_expand(shift *out, const plan *p, const uint8_t seed[SEED_BYTES])
{
    size_t cuts = p->shape.cuts;
    uint8_t *draws = allocate(cuts, SHIFT_DRAW_BYTES);
    random_bytes(draws, cuts * SHIFT_DRAW_BYTES, seed, STREAM_SHIFTS);
    out->by = allocate(cuts, sizeof *out->by);
    for (size_t t = 0; t < cuts; t++)
        out->by[t] = random_below(draws + t * SHIFT_DRAW_BYTES, p->cuts[t].q);
    free_secret(draws, cuts, SHIFT_DRAW_BYTES);

    out->blinds = allocate(p->shape.piles, sizeof *out->blinds);
    random_scalars(out->blinds, p->shape.piles, seed, STREAM_BLINDS);
}

void shift_free(shift *s, const plan *p)
{
    free_secret(s->by, p->shape.cuts, sizeof *s->by);
    free_secret(s->blinds, p->shape.piles, sizeof *s->blinds);
    *s = (shift){0};
}

/* Re-blinding comes first, so that the barrel moves short encodings and not whole points. */
void shift_apply(const group *g, uint8_t *out, const point *piles, const plan *p, const shift *s)
{
    group_reblind_decoded(g, out, piles, s->blinds, p->shape.piles);
    for (size_t t = 0; t < p->shape.cuts; t++)
        ct_rotate(out + p->cuts[t].first_pile * POINT_BYTES, p->cuts[t].q, POINT_BYTES, s->by[t]);
    DECLASSIFY(out, p->shape.piles * POINT_BYTES);
}

bool shift_holds_var(const group *g, const point *before, const point *after, const plan *p,
                     const shift *s)
{
    size_t count = p->shape.piles;
    point *expected = allocate(count, sizeof *expected);
    scalar *blinds = allocate(count, sizeof *blinds);
    for (size_t t = 0; t < p->shape.cuts; t++) {
        size_t first = p->cuts[t].first_pile;
        rotate_var(expected + first, before + first, sizeof *before, p->cuts[t].q, s->by[t]);
        rotate_var(blinds + first, s->blinds + first, sizeof *blinds, p->cuts[t].q, s->by[t]);
    }
    group_reblind_var(g, expected, expected, blinds, count);
    bool holds = group_equal(g, expected, after, count);
    free_secret(expected, count, sizeof *expected);
    free_secret(blinds, count, sizeof *blinds);
    return holds;
}

void rotate_var(void *out, const void *in, size_t item_size, uint32_t q, uint32_t by)
{
    size_t wrapped = by * item_size, rest = (q - by) * item_size;
    memcpy((uint8_t *)out + wrapped, in, rest);
    memcpy(out, (const uint8_t *)in + rest, wrapped);
}
