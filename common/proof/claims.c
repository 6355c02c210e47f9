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

/* The piles of one cut, dealt or aligned, have consecutive ranks. */
static scalar *weight_at(const claims *c, size_t pile, size_t slot)
{
    return &c->lambda[c->row_start[slot] + c->rank[pile]];
}

static void subtract_weight(claims *c, size_t pile, size_t slot, scalar weight)
{
    scalar *lambda = weight_at(c, pile, slot);
    *lambda = scalar_sub(*lambda, weight);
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
        subtract_weight(c, first + of.index, of.place, weight);
}

/* Each dealt card equals the card that it was before. A chosen card was nothing before: it keeps
 * its number, and its only claim is that of the turned row. `power` weighs the first claim, and the
 * result the one after the last. */
static scalar claim_dealt(claims *c, const plan *p, const planned_cut *cut, scalar power,
                          scalar omega)
{
    /* Claims run down each pile in turn, so a row's weights are omega^rows apart. */
    scalar across = omega;
    for (uint32_t a = 1; a < cut->rows; a++)
        across = scalar_mul(across, omega);
    scalar *row = weight_at(c, cut->first_pile, 0);
    scalars_powers(row, power, across, cut->q);
    power = scalar_mul(row[cut->q - 1], across);

    for (uint32_t a = 0; a < cut->rows; a++) {
        row = weight_at(c, cut->first_pile, a);
        if (a + 1 < cut->rows)
            scalars_scale(weight_at(c, cut->first_pile, a + 1), omega, row, cut->q);
        for (uint32_t j = 0; j < cut->q; j++) {
            origin from = p->origins[cut->first_card + (size_t)j * cut->rows + a];
            if (from.kind == ORIGIN_CHOSEN)
                row[j] = (scalar){{0}};
            else
                equate_with(c, p, from, row[j]);
        }
    }
    return power;
}

/* The turned row is 1 in the first aligned pile, and 0 in the others. Only later claims can name
 * these slots, so they have no weight yet. */
static scalar claim_turned(claims *c, const plan *p, const planned_cut *cut, scalar power,
                           scalar omega)
{
    scalar *row = weight_at(c, p->shape.piles + cut->first_pile, cut->turned);
    scalars_powers(row, power, omega, cut->q);
    add_to_target(c, row[0], 1);
    return scalar_mul(row[cut->q - 1], omega);
}

void claims_weigh(claims *out, const plan *p, scalar omega)
{
    *out = (claims){.pile_count = 2 * p->shape.piles + p->import_count};
    rank_piles(out, p);
    out->lambda = allocate(out->row_start[out->height], sizeof *out->lambda);

    scalar power = omega;
    EACH_CUT (cut, p) {
        power = claim_dealt(out, p, cut, power, omega);
        power = claim_turned(out, p, cut, power, omega);
    }
    for (size_t i = 0; i < p->show_count; i++, power = scalar_mul(power, omega)) {
        equate_with(out, p, p->shows[i].of, scalar_negate(power));
        add_to_target(out, power, p->shows[i].expected);
    }
}

void claims_free(claims *c)
{
    free_secret(c->lambda, c->row_start[c->height], sizeof *c->lambda);
    free(c->rank);
    free(c->row_start);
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
            scalars_add_scaled_sparse_var(even, c->lambda + c->row_start[a + apart], y, even,
                                          paired);
        if (a > 0)
            scalars_scale(even + paired, y, even + paired, claims_row_length(c, a) - paired);
    }
}

void claims_finish(claims *c, const scalar *y, uint32_t rounds)
{
    scalar owed = scalar_from_small(1);
    for (uint32_t round = rounds; round-- > 0;) {
        owed = scalar_mul(owed, y[round]);
        size_t first = claims_row_length(c, (size_t)1 << round);
        size_t end = claims_row_length(c, ((size_t)1 << round) / 2);
        scalars_scale(c->lambda + first, owed, c->lambda + first, end - first);
    }
}

void claims_extend_tau(scalar *tau, uint32_t round, scalar y)
{
    size_t count = (size_t)1 << round;
    scalars_scale(tau + count, y, tau, count);
}
