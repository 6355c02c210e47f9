/* Folds the batch's one linear claim until each pile has a single weight, then opens the weighted
 * sum in zero knowledge. The symbols are those of docs/protocol.md. */
#include "common/proof/claims.h"

#include <stdlib.h>

#include "common/base/memory.h"
#include "prover/proving/arguments.h"
#include "prover/proving/publish.h"

/* The piles' openings, laid out as their weights are. */
typedef struct {
    claims weights;
    int32_t *m;
    scalar *blinds;
    scalar *tau;
} witness;

static void open_pile(witness *w, size_t pile, const int32_t *cards, size_t height, scalar blind)
{
    size_t rank = w->weights.rank[pile];
    for (size_t a = 0; a < height; a++)
        w->m[w->weights.row_start[a] + rank] = cards[a];
    w->blinds[rank] = blind;
}

static void open_piles(witness *w, const prover_batch *b)
{
    const plan *p = b->public.plan;
    size_t n = p->shape.piles;
    w->m = allocate(w->weights.row_start[w->weights.height], sizeof *w->m);
    w->blinds = allocate(w->weights.pile_count, sizeof *w->blinds);
    EACH_CUT (cut, p) {
        for (size_t j = 0; j < cut->q; j++) {
            size_t pile = cut->first_pile + j, first = cut->first_card + j * cut->rows;
            open_pile(w, pile, b->dealt_cards + first, cut->rows, b->c_blinds[pile]);
            open_pile(w, n + pile, b->aligned_cards + first, cut->rows, b->aligned_blinds[pile]);
        }
    }
    for (size_t i = 0; i < p->import_count; i++)
        open_pile(w, 2 * n + i, p->imports[i]->cards, p->imports[i]->height, p->imports[i]->blind);
}

/* The sum, over the piles, of the weight now stored in one slot times the card in another. */
static scalar cross(const witness *w, size_t weight_slot, size_t card_slot)
{
    const claims *c = &w->weights;
    size_t count = claims_row_length(c, weight_slot > card_slot ? weight_slot : card_slot);
    if (count == 0)
        return (scalar){{0}};
    return scalars_dot_small_sparse_var(c->lambda + c->row_start[weight_slot],
                                        w->m + c->row_start[card_slot], count);
}

/* What Lo and Ro commit to. The cards stay small and are never folded: a folded slot is the sum of
 * its 2^round cards, each times its tau. */
static void cross_terms(scalar out[2], const witness *w, uint32_t round)
{
    size_t apart = (size_t)1 << round;
    out[0] = out[1] = (scalar){{0}};
    for (size_t a = 0; a < w->weights.height; a++) {
        size_t within = a % apart, is_odd = a / apart % 2;
        scalar term = scalar_mul(w->tau[within], cross(w, (a - within) ^ apart, a));
        out[is_odd] = scalar_add(out[is_odd], term);
    }
}

/* Returns the blind of the final Y. `blinds` has two for each round. */
static scalar fold(const group *g, witness *w, batch *b, challenges *ch, const scalar *blinds)
{
    uint8_t *points = b->parts[PART_CLAIMS_POINTS].data;
    scalar sigma = {{0}}, terms[2];
    for (uint32_t round = 0; round < shape_rounds(&b->plan->shape); round++, blinds += 2) {
        cross_terms(terms, w, round);
        for (size_t side = 0; side < 2; side++)
            publish_commitment(g, points, 2 * round + side, &terms[side], 1, blinds[side]);

        challenge_y(ch, b, round);

        scalar y = ch->y[round];
        claims_fold(&w->weights, round, y);
        claims_extend_tau(w->tau, round, y);
        sigma = scalar_add(blinds[0], scalar_mul(y, scalar_add(sigma, scalar_mul(y, blinds[1]))));
    }
    claims_finish(&w->weights, ch->y, shape_rounds(&b->plan->shape));
    sodium_memzero(terms, sizeof terms);
    return sigma;
}

/* A Schnorr proof of u with U = Com(u; .) and Y = Com(<u, tau>; sigma). `d` masks u and the two
 * blinds. */
static void open_sum(const group *g, const witness *w, batch *b, challenges *ch, scalar sigma,
                     const scalar *d)
{
    size_t height = b->plan->shape.height, first = 2 * (size_t)shape_rounds(&b->plan->shape);
    uint8_t *points = b->parts[PART_CLAIMS_POINTS].data;
    scalar d_tau = scalars_dot(d, w->tau, height);
    publish_commitment(g, points, first + CLAIMS_U, d, height, d[height + CLAIMS_U]);
    publish_commitment(g, points, first + CLAIMS_Y, &d_tau, 1, d[height + CLAIMS_Y]);
    sodium_memzero(&d_tau, sizeof d_tau);

    challenge_c(ch, b);

    scalar *u = allocate(height + CLAIMS_ENDS, sizeof *u);
    for (size_t a = 0; a < height; a++)
        u[a] = cross(w, 0, a);
    u[height + CLAIMS_U] = scalars_dot(w->weights.lambda, w->blinds, w->weights.pile_count);
    u[height + CLAIMS_Y] = sigma;
    scalars_add_scaled(u, d, ch->c, u, height + CLAIMS_ENDS);
    publish_responses(batch_make_part(b, PART_CLAIMS_SCALARS), u, height + CLAIMS_ENDS);
    free_secret(u, height + CLAIMS_ENDS, sizeof *u);
}

void argue_claims(const group *g, prover_batch *b, challenges *ch, const uint8_t seed[SEED_BYTES])
{
    const plan *p = b->public.plan;
    size_t rounds = shape_rounds(&p->shape);
    size_t nonce_count = 2 * rounds + p->shape.height + CLAIMS_ENDS;
    scalar *nonces = allocate(nonce_count, sizeof *nonces);
    random_scalars(nonces, nonce_count, seed, STREAM_CLAIMS);

    witness w = {.tau = allocate((size_t)1 << rounds, sizeof *w.tau)};
    w.tau[0] = scalar_from_small(1);
    claims_weigh(&w.weights, p, ch->omega);
    open_piles(&w, b);

    batch_make_part(&b->public, PART_CLAIMS_POINTS);
    scalar sigma = fold(g, &w, &b->public, ch, nonces);
    open_sum(g, &w, &b->public, ch, sigma, nonces + 2 * rounds);

    sodium_memzero(&sigma, sizeof sigma);
    free_secret(nonces, nonce_count, sizeof *nonces);
    free_secret(w.m, w.weights.row_start[w.weights.height], sizeof *w.m);
    free_secret(w.blinds, w.weights.pile_count, sizeof *w.blinds);
    free_secret(w.tau, (size_t)1 << rounds, sizeof *w.tau);
    claims_free(&w.weights);
}
