#include "common/proof/claims.h"

#include <stdlib.h>

#include "common/base/memory.h"

static uint32_t *list_heights(const plan *p, size_t pile_count)
{
    size_t n = p->shape.piles;
    uint32_t *heights = allocate(pile_count, sizeof *heights);
    EACH_CUT (cut, p)
        for (size_t i = cut->first_pile; i < cut->first_pile + cut->q; i++)
            heights[i] = heights[n + i] = cut->rows;
    for (size_t i = 0; i < p->import_count; i++)
        heights[2 * n + i] = p->imports[i]->height;
    return heights;
}

/* A counting sort by height. */
static void rank_piles(claims *c, const plan *p)
{
    uint32_t *heights = list_heights(p, c->pile_count);
    for (size_t i = 0; i < c->pile_count; i++)
        if (heights[i] > c->height)
            c->height = heights[i];

    size_t *taller_than = allocate(c->height + 1, sizeof *taller_than);
    for (size_t i = 0; i < c->pile_count; i++)
        taller_than[heights[i] - 1]++;
    for (size_t a = c->height; a-- > 0;)
        taller_than[a] += taller_than[a + 1];

    c->row_start = allocate(c->height + 1, sizeof *c->row_start);
    for (size_t a = 0; a < c->height; a++)
        c->row_start[a + 1] = c->row_start[a] + taller_than[a];
    c->rank = allocate(c->pile_count, sizeof *c->rank);
    for (size_t i = 0; i < c->pile_count; i++)
        c->rank[i] = taller_than[heights[i]]++;
    free(taller_than);
    free(heights);
}

static void add_weight(claims *c, size_t pile, size_t slot, scalar weight)
{
    scalar *lambda = &c->lambda[c->row_start[slot] + c->rank[pile]];
    *lambda = scalar_add(*lambda, weight);
}

static void add_to_target(claims *c, scalar weight, int32_t value)
{
    if (value != 0)
        c->target = scalar_add(c->target, value == 1 ? weight : scalar_mul_small(weight, value));
}

/* Adds weight * (the card's value) to the right side, which for a slot is to take it from the
 * left. */
static void equate_with(claims *c, const plan *p, origin of, scalar weight)
{
    size_t first = (of.kind == ORIGIN_KEPT ? 2 : 1) * p->shape.piles;
    if (of.kind == ORIGIN_PUBLIC)
        add_to_target(c, weight, (int32_t)of.index);
    else
        add_weight(c, first + of.index, of.place, scalar_negate(weight));
}

/* Yields omega^1, omega^2, ... */
typedef struct {
    scalar omega, block[256];
    size_t used;
} power_stream;

static scalar next_power(power_stream *s)
{
    if (s->used == COUNT_OF(s->block)) {
        scalar first = scalar_mul(s->block[s->used - 1], s->omega);
        scalars_powers(s->block, first, s->omega, COUNT_OF(s->block));
        s->used = 0;
    }
    return s->block[s->used++];
}

/* Each dealt card equals the card that it was before. A chosen card was nothing before: it keeps
 * its number, and its only claim is that of the turned row. */
static void claim_dealt(claims *c, const plan *p, const planned_cut *cut, power_stream *powers)
{
    const origin *from = p->origins + cut->first_card;
    for (uint32_t j = 0; j < cut->q; j++) {
        for (uint32_t a = 0; a < cut->rows; a++, from++) {
            scalar weight = next_power(powers);
            if (from->kind == ORIGIN_CHOSEN)
                continue;
            add_weight(c, cut->first_pile + j, a, weight);
            equate_with(c, p, *from, weight);
        }
    }
}

/* The turned row is 1 in the first aligned pile, and 0 in the others. */
static void claim_turned(claims *c, const plan *p, const planned_cut *cut, power_stream *powers)
{
    for (uint32_t j = 0; j < cut->q; j++) {
        scalar weight = next_power(powers);
        add_weight(c, p->shape.piles + cut->first_pile + j, cut->turned, weight);
        add_to_target(c, weight, j == 0);
    }
}

void claims_weigh(claims *out, const plan *p, scalar omega)
{
    *out = (claims){.pile_count = 2 * p->shape.piles + p->import_count};
    rank_piles(out, p);
    out->lambda = allocate(out->row_start[out->height], sizeof *out->lambda);

    power_stream powers = {.omega = omega};
    scalars_powers(powers.block, omega, omega, COUNT_OF(powers.block));
    EACH_CUT (cut, p) {
        claim_dealt(out, p, cut, &powers);
        claim_turned(out, p, cut, &powers);
    }
    for (size_t i = 0; i < p->show_count; i++) {
        scalar weight = next_power(&powers);
        equate_with(out, p, p->shows[i].of, scalar_negate(weight));
        add_to_target(out, weight, p->shows[i].expected);
    }
}

void claims_free(claims *c)
{
    free(c->rank);
    free(c->row_start);
    free(c->lambda);
}

size_t claims_row_length(const claims *c, size_t a)
{
    return a < c->height ? c->row_start[a + 1] - c->row_start[a] : 0;
}

void claims_fold(claims *c, uint32_t round, scalar y)
{
    size_t apart = (size_t)1 << round;
    for (size_t a = 0; a < c->height; a += 2 * apart) {
        scalar *even = c->lambda + c->row_start[a];
        size_t paired = claims_row_length(c, a + apart);
        if (paired > 0)
            scalars_add_scaled(even, c->lambda + c->row_start[a + apart], y, even, paired);
        scalars_scale(even + paired, y, even + paired, claims_row_length(c, a) - paired);
    }
}

void claims_extend_tau(scalar *tau, uint32_t round, scalar y)
{
    size_t count = (size_t)1 << round;
    scalars_scale(tau + count, y, tau, count);
}
