#include "prover/proving/merged.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/memory.h"

struct merged_pile {
    size_t height;
    scalar_sum *sums; /* Until every pile has been added. */
    scalar *cards, blind;

    /* These fold. The weights that are not 0 are those from `first` to `end`. */
    scalar *m, *lambda;
    size_t length, first, end;
};

enum {
    ARRAYS = 3 /* The cards, m and lambda share one block. */
};

/* `number` is the pattern's place in the list counted from 1, or 0 if it has none yet. */
static void reserve(merged_piles *all, size_t *number, size_t first, size_t end, size_t height)
{
    if (*number == 0) {
        *number = ++all->count;
        all->piles = grow(all->piles, &all->capacity, all->count, sizeof *all->piles);
        all->piles[*number - 1] = (merged_pile){.first = first, .end = end};
    }
    if (height > all->piles[*number - 1].height)
        all->piles[*number - 1].height = height;
}

static void add_piles(merged_pile *to, const planned_cut *cut, const scalar *weights,
                      const int32_t *cards, size_t public_rows, const scalar *blinds)
{
    weights += cut->first_pile;
    scalar_sums_add_piles(to->sums, weights, cards + cut->first_card, cut->q, cut->rows,
                          public_rows);
    to->blind = scalar_add(to->blind, scalars_dot(weights, blinds + cut->first_pile, cut->q));
}

static bool has_chosen_card(const plan *p, const planned_cut *cut)
{
    for (size_t j = 0; j < cut->q; j++)
        if (p->origins[cut->first_card + j * cut->rows + cut->turned].kind == ORIGIN_CHOSEN)
            return true;
    return false;
}

/* Both patterns are a run of the powers of omega, from 1. */
static void finish_sum(merged_pile *pile, const claims *c)
{
    pile->length = pile->height;
    pile->cards = allocate(ARRAYS * pile->height, sizeof(scalar));
    pile->m = pile->cards + pile->height;
    pile->lambda = pile->m + pile->height;
    scalar_sums_reduce(pile->cards, pile->sums, pile->height);
    free_secret(pile->sums, pile->height, sizeof *pile->sums);
    memcpy(pile->m, pile->cards, pile->height * sizeof(scalar));
    memcpy(pile->lambda + pile->first, c->powers, (pile->end - pile->first) * sizeof(scalar));
}

void merged_init(merged_piles *out, const claims *c, const prover_batch *b)
{
    const plan *p = c->plan;
    size_t *by_rows = allocate(2 * c->height + 1, sizeof *by_rows);
    size_t *by_turned = by_rows + c->height + 1;
    *out = (merged_piles){0};
    EACH_CUT (cut, p) {
        reserve(out, &by_rows[cut->rows], 0, cut->rows, cut->rows);
        reserve(out, &by_turned[cut->turned], cut->turned, cut->turned + 1, cut->rows);
    }
    for (size_t i = 0; i < out->count; i++)
        out->piles[i].sums = allocate(out->piles[i].height, sizeof(scalar_sum));

    EACH_CUT (cut, p) {
        merged_pile *lone = &out->piles[by_turned[cut->turned] - 1];
        add_piles(&out->piles[by_rows[cut->rows] - 1], cut, c->dealt, b->dealt_cards,
                  cut->public_rows, b->c_blinds);
        add_piles(lone, cut, c->turned, b->aligned_cards, 0, b->aligned_blinds);
        if (has_chosen_card(p, cut))
            add_piles(lone, cut, c->chosen, b->dealt_cards, cut->public_rows, b->c_blinds);
    }
    for (size_t i = 0; i < out->count; i++)
        finish_sum(&out->piles[i], c);
    free(by_rows);
}

void merged_free(merged_piles *all)
{
    for (size_t i = 0; i < all->count; i++)
        free_secret(all->piles[i].cards, ARRAYS * all->piles[i].height, sizeof(scalar));
    free_secret(all->piles, all->capacity, sizeof *all->piles);
}

void merged_cross(scalar out[2], const merged_piles *all)
{
    for (size_t i = 0; i < all->count; i++) {
        const merged_pile *pile = &all->piles[i];
        for (size_t a = pile->first; a < pile->end; a++)
            if ((a ^ 1) < pile->length)
                out[~a & 1] = scalar_add(out[~a & 1], scalar_mul(pile->lambda[a], pile->m[a ^ 1]));
    }
}

static void fold_pile(merged_pile *pile, const scalar_factor *y)
{
    for (size_t a = 0; a < pile->length; a += 2) {
        if (a + 1 < pile->length)
            scalar_add_product(&pile->m[a / 2], &pile->m[a], y, &pile->m[a + 1]);
        else
            pile->m[a / 2] = pile->m[a];
    }
    for (size_t a = pile->first; a < pile->end; a++) {
        scalar *lambda = pile->lambda;
        if (a % 2 == 0)
            scalar_add_product(&lambda[a / 2], a + 1 < pile->end ? &lambda[a + 1] : NULL, y,
                               &lambda[a]);
        else if (a == pile->first)
            lambda[a / 2] = lambda[a];
    }
    pile->length = (pile->length + 1) / 2;
    pile->first /= 2;
    pile->end = (pile->end + 1) / 2;
}

void merged_fold(merged_piles *all, scalar y)
{
    scalar_factor factor;
    scalar_prepare(&factor, y);
    for (size_t i = 0; i < all->count; i++)
        fold_pile(&all->piles[i], &factor);
}

void merged_open(scalar *u, scalar *blind, const merged_piles *all)
{
    for (size_t i = 0; i < all->count; i++) {
        const merged_pile *pile = &all->piles[i];
        scalars_add_scaled(u, u, pile->lambda[0], pile->cards, pile->height);
        *blind = scalar_add(*blind, scalar_mul(pile->lambda[0], pile->blind));
    }
}
