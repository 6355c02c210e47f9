/* The claims argument's equations: the weighted piles open to u, and u gives the claimed sum. */
#include "common/proof/claims.h"

#include <stdlib.h>

#include "common/base/memory.h"
#include "verifier/checking/equations.h"

enum {
    SHORT_PILE = 24
};

/* Folding is linear, so each claim goes straight to the weight that its pile ends with. */
typedef struct {
    claims claims;
    scalar_factor *by_slot; /* What a weight in that slot comes to in the equation. */
    scalar *down_to;        /* What the weights 1, omega, ... in the first a slots come to. */
    scalar *on_dealt;
    scalar *on_returned; /* The aligned piles, then the imports. */
    scalar_sum *placed;  /* By row: the public values, each times its pile's weight. */
    scalar target;

    /* For a card that moves between short piles, by its row and the slot that it left: undoes[row]
     * times by_slot[slot]. Each is worked out at first use, and then saves a product per card. */
    scalar_factor (*by_move)[SHORT_PILE];
    bool knows_move[SHORT_PILE][SHORT_PILE];
} folding;

static void fold_onto_card(folding *f, origin card_at, const scalar *weight)
{
    scalar *total = &f->on_returned[pile_of(f->claims.plan, card_at)];
    scalar_add_product(total, total, &f->by_slot[card_at.place], weight);
}

/* The card at `from` is dealt again, in row a of a pile with that weight. */
static void fold_move(folding *f, origin from, size_t a, const scalar *of_pile)
{
    scalar weight, *total = &f->on_returned[pile_of(f->claims.plan, from)];
    if (a >= SHORT_PILE || from.place >= SHORT_PILE) {
        scalar_add_product(&weight, NULL, &f->claims.undoes[a], of_pile);
        fold_onto_card(f, from, &weight);
        return;
    }
    if (!f->knows_move[a][from.place]) {
        scalar_add_product(&weight, NULL, &f->by_slot[from.place], &f->claims.powers[a]);
        scalar_prepare(&f->by_move[a][from.place], scalar_negate(weight));
        f->knows_move[a][from.place] = true;
    }
    scalar_add_product(total, total, &f->by_move[a][from.place], of_pile);
}

/* Each dealt card is the card that it was before. */
static void fold_dealt(folding *f, const planned_cut *cut)
{
    const claims *c = &f->claims;
    scalar *on = f->on_dealt + cut->first_pile;
    scalars_add_scaled(on, on, f->down_to[cut->rows], c->dealt + cut->first_pile, cut->q);

    const origin *from = c->plan->origins + cut->first_card;
    for (size_t pile = cut->first_pile; pile < cut->first_pile + cut->q; pile++, on++) {
        for (uint32_t a = 0; a < cut->rows; a++, from++) {
            if (is_returned(*from)) {
                fold_move(f, *from, a, &c->dealt[pile]);
            } else if (from->kind == ORIGIN_CHOSEN) {
                scalar_add_product(on, on, &f->by_slot[a], &c->chosen[pile]);
            } else if (from->index != 0) {
                scalar_sum_add(&f->placed[a], &c->dealt[pile], (int32_t)from->index);
            }
        }
    }
}

/* The turned row is 1 in the first aligned pile, and 0 in the others. */
static void fold_turned(folding *f, const planned_cut *cut)
{
    const scalar *weights = f->claims.turned + cut->first_pile;
    scalar *on = f->on_returned + cut->first_pile;
    for (size_t j = 0; j < cut->q; j++)
        scalar_add_product(&on[j], &on[j], &f->by_slot[cut->turned], &weights[j]);
    add_to(&f->target, weights[0]);
}

static void fold_show(folding *f, const planned_show *show, const scalar *weight)
{
    scalar_sum_add(&f->placed[0], weight, show->expected);
    if (is_returned(show->of))
        fold_onto_card(f, show->of, weight);
    else
        add_to(&f->target, scalar_mul_small(scalar_negate(*weight), (int32_t)show->of.index));
}

/* Adds factor * U to the equation, where U is the sum of lambda_i X_i. Returns the target. */
static scalar add_piles(equation *sum, const verifier_batch *b, scalar omega, const scalar *tau,
                        scalar factor)
{
    const plan *p = b->public.plan;
    size_t n = p->shape.piles, rows = plan_tallest_cut(p);
    folding f = {.down_to = allocate(rows + 1, sizeof(scalar)),
                 .on_dealt = sum->weights + b->at.c,
                 .on_returned = allocate(n + p->import_count, sizeof(scalar)),
                 .placed = allocate(rows + 1, sizeof(scalar_sum))};
    claims_weigh(&f.claims, p, omega);
    f.by_move = allocate(rows < SHORT_PILE ? rows : SHORT_PILE, sizeof *f.by_move);
    f.by_slot = allocate(f.claims.height, sizeof *f.by_slot);
    for (size_t a = 0; a < f.claims.height; a++)
        scalar_prepare(&f.by_slot[a],
                       scalar_mul(factor, claims_folded(tau, shape_rounds(&p->shape), a)));
    for (size_t a = 0; a < rows; a++)
        scalar_add_product(&f.down_to[a + 1], &f.down_to[a], &f.by_slot[a], &f.claims.powers[a]);

    EACH_CUT (cut, p) {
        fold_dealt(&f, cut);
        fold_turned(&f, cut);
    }
    for (size_t i = 0; i < p->show_count; i++)
        fold_show(&f, &p->shows[i], &f.claims.shown[i]);

    EACH_CUT (cut, p)
        for (uint32_t j = 0; j < cut->q; j++)
            add_to(&sum->weights[b->at.f + batch_aligned_pile(&b->public, cut, j)],
                   f.on_returned[cut->first_pile + j]);
    for (size_t i = 0; i < p->import_count; i++)
        add_to(&sum->weights[b->at.imports + i], f.on_returned[n + i]);
    for (size_t a = 0; a <= rows; a++) {
        scalar of_row;
        scalar_sums_reduce(&of_row, &f.placed[a], 1);
        add_to(&f.target, scalar_mul(of_row, f.claims.powers[a]));
    }

    claims_free(&f.claims);
    free(f.by_slot);
    free(f.by_move);
    free(f.down_to);
    free(f.on_returned);
    free(f.placed);
    return f.target;
}

/* MU + c U = Com(s; sU), but for U. */
static void add_opening(equation *sum, const verifier_batch *b, scalar r)
{
    const batch_shape *shape = &b->public.plan->shape;
    add_to(&sum->weights[b->at.claims + 2 * shape_rounds(shape) + CLAIMS_U], r);
    scalars_add_scaled_sparse_var(sum->values, sum->values, scalar_negate(r), b->claims_scalars,
                                  shape->height);
    subtract_product(&sum->blind, r, b->claims_scalars[shape->height + CLAIMS_U]);
}

/* MY + c Y = Com(<s, tau>; sY), where Y starts at target G_0 and becomes Lo + y Y + y^2 Ro. */
static void add_target(equation *sum, const verifier_batch *b, const challenges *ch,
                       const scalar *tau, scalar target, scalar r)
{
    size_t height = b->public.plan->shape.height;
    uint32_t rounds = shape_rounds(&b->public.plan->shape);
    scalar *on_points = sum->weights + b->at.claims, on_y = scalar_mul(r, ch->c);
    add_to(&on_points[2 * rounds + CLAIMS_Y], r);
    for (uint32_t round = rounds; round-- > 0;) {
        add_to(&on_points[2 * round], on_y);
        on_y = scalar_mul(on_y, ch->y[round]);
        add_to(&on_points[2 * round + 1], scalar_mul(on_y, ch->y[round]));
    }
    add_to(&sum->values[0], scalar_mul(on_y, target));
    subtract_product(&sum->values[0], r, scalars_dot(b->claims_scalars, tau, height));
    subtract_product(&sum->blind, r, b->claims_scalars[height + CLAIMS_Y]);
}

void add_claims_equations(equation *sum, const verifier_batch *b, const challenges *ch,
                          const scalar r[CLAIMS_EQUATIONS])
{
    uint32_t rounds = shape_rounds(&b->public.plan->shape);
    scalar *tau = allocate((size_t)1 << rounds, sizeof *tau);
    tau[0] = scalar_from_small(1);
    for (uint32_t round = 0; round < rounds; round++)
        claims_extend_tau(tau, round, ch->y[round]);

    scalar on_opening = r[0], on_target = r[1];
    scalar target = add_piles(sum, b, ch->omega, tau, scalar_mul(on_opening, ch->c));
    add_opening(sum, b, on_opening);
    add_target(sum, b, ch, tau, target, on_target);
    free(tau);
}
