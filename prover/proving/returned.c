#include "prover/proving/returned.h"

#include <stdlib.h>

#include "common/base/memory.h"

/* By the number that pile_of gives. */
typedef struct {
    uint32_t height; /* 0 for a pile that takes no part. */
    uint32_t rank;
} place;

/* How many piles have a slot a. */
static size_t row_length(const returned_piles *r, size_t a)
{
    return a < r->height ? r->row_start[a + 1] - r->row_start[a] : 0;
}

static place *find_piles(const plan *p)
{
    size_t n = p->shape.piles;
    place *places = allocate(n + p->import_count, sizeof *places);
    for (size_t i = 0; i < p->shape.cards; i++)
        if (p->origins[i].kind == ORIGIN_ALIGNED)
            places[p->origins[i].index].height = 1;
    for (size_t i = 0; i < p->show_count; i++)
        if (p->shows[i].of.kind == ORIGIN_ALIGNED)
            places[p->shows[i].of.index].height = 1;
    EACH_CUT (cut, p)
        for (size_t i = cut->first_pile; i < cut->first_pile + cut->q; i++)
            places[i].height *= cut->rows;
    for (size_t i = 0; i < p->import_count; i++)
        places[n + i].height = p->imports[i]->height;
    return places;
}

/* A counting sort by height. */
static void rank_piles(returned_piles *r, place *places, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (places[i].height > r->height)
            r->height = places[i].height;
    size_t *taller_than = allocate(r->height + 1, sizeof *taller_than);
    for (size_t i = 0; i < count; i++)
        if (places[i].height > 0)
            taller_than[places[i].height - 1]++;
    for (size_t a = r->height; a-- > 0;)
        taller_than[a] += taller_than[a + 1];

    r->count = taller_than[0];
    r->row_start = allocate(r->height + 1, sizeof *r->row_start);
    for (size_t a = 0; a < r->height; a++)
        r->row_start[a + 1] = r->row_start[a] + taller_than[a];
    for (size_t i = 0; i < count; i++)
        places[i].rank = (uint32_t)taller_than[places[i].height]++;
    free(taller_than);
}

static void open_pile(returned_piles *r, place at, const int32_t *cards, const scalar *blind)
{
    for (size_t a = 0; a < at.height; a++)
        r->m[r->row_start[a] + at.rank] = cards[a];
    if (at.height > 0)
        r->blinds[at.rank] = *blind;
}

static scalar *weight_of(returned_piles *r, const place *places, const plan *p, origin card_at)
{
    return &r->lambda[r->row_start[card_at.place] + places[pile_of(p, card_at)].rank];
}

static void weigh_cards(returned_piles *r, const place *places, const claims *c)
{
    const plan *p = c->plan;
    const origin *from = p->origins;
    EACH_CUT (cut, p) {
        for (size_t pile = cut->first_pile; pile < cut->first_pile + cut->q; pile++) {
            for (uint32_t a = 0; a < cut->rows; a++, from++) {
                /* A card is dealt again once at most, so its weight is still 0. */
                if (is_returned(*from))
                    scalar_add_product(weight_of(r, places, p, *from), NULL, &c->undoes[a],
                                       &c->dealt[pile]);
            }
        }
    }
    for (size_t i = 0; i < p->show_count; i++) {
        if (is_returned(p->shows[i].of)) {
            scalar *weight = weight_of(r, places, p, p->shows[i].of);
            *weight = scalar_add(*weight, c->shown[i]);
        }
    }
}

void returned_init(returned_piles *out, const claims *c, const prover_batch *b)
{
    const plan *p = c->plan;
    size_t n = p->shape.piles;
    place *places = find_piles(p);
    *out = (returned_piles){0};
    rank_piles(out, places, n + p->import_count);
    out->lambda = allocate(out->row_start[out->height], sizeof *out->lambda);
    out->m = allocate(out->row_start[out->height], sizeof *out->m);
    out->blinds = allocate(out->count, sizeof *out->blinds);
    for (size_t i = 0; i < n; i++)
        open_pile(out, places[i], b->aligned_piles[i], &b->aligned_blinds[i]);
    for (size_t i = 0; i < p->import_count; i++)
        open_pile(out, places[n + i], p->imports[i]->cards, &p->imports[i]->blind);
    weigh_cards(out, places, c);
    free(places);
}

void returned_free(returned_piles *r)
{
    free_secret(r->lambda, r->row_start[r->height], sizeof *r->lambda);
    free_secret(r->m, r->row_start[r->height], sizeof *r->m);
    free_secret(r->blinds, r->count, sizeof *r->blinds);
    free(r->row_start);
}

/* The sum, over the piles, of the weight now stored in one slot times the card in another. */
static scalar cross(const returned_piles *r, size_t weight_slot, size_t card_slot)
{
    size_t count = row_length(r, weight_slot > card_slot ? weight_slot : card_slot);
    if (count == 0)
        return (scalar){{0}};
    return scalars_dot_small_sparse_var(r->lambda + r->row_start[weight_slot],
                                        r->m + r->row_start[card_slot], count);
}

/* The cards stay small and are never folded: a folded slot is the sum of its 2^round cards, each
 * times its tau. */
void returned_cross(scalar out[2], const returned_piles *r, uint32_t round, const scalar *tau)
{
    size_t apart = (size_t)1 << round;
    for (size_t a = 0; a < r->height; a++) {
        size_t within = a % apart, is_odd = a / apart % 2;
        scalar term = scalar_mul(tau[within], cross(r, (a - within) ^ apart, a));
        out[is_odd] = scalar_add(out[is_odd], term);
    }
}

/* In place: slot a ends at a << (round + 1). A pile that is down to one slot takes no further
 * part, and is left for returned_open. */
void returned_fold(returned_piles *r, uint32_t round, scalar y)
{
    size_t apart = (size_t)1 << round;
    for (size_t a = 0; a < r->height; a += 2 * apart) {
        scalar *even = r->lambda + r->row_start[a];
        size_t paired = row_length(r, a + apart);
        if (paired > 0)
            scalars_add_scaled_sparse_var(even, r->lambda + r->row_start[a + apart], y, even,
                                          paired);
        if (a > 0)
            scalars_scale(even + paired, y, even + paired, row_length(r, a) - paired);
    }
}

void returned_open(scalar *u, scalar *blind, returned_piles *r, const scalar *y, uint32_t rounds)
{
    scalar owed = scalar_from_small(1); /* The y of the rounds that a pile sat out. */
    for (uint32_t round = rounds; round-- > 0;) {
        owed = scalar_mul(owed, y[round]);
        size_t first = row_length(r, (size_t)1 << round);
        size_t end = row_length(r, ((size_t)1 << round) / 2);
        scalars_scale(r->lambda + first, owed, r->lambda + first, end - first);
    }
    for (size_t a = 0; a < r->height; a++)
        u[a] = scalar_add(u[a], cross(r, 0, a));
    *blind = scalar_add(*blind, scalars_dot(r->lambda, r->blinds, r->count));
}
