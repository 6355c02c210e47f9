/* The claims argument's equations: the weighted piles open to u, and u gives the claimed sum. */
#include "common/proof/claims.h"

#include <stdlib.h>

#include "common/base/memory.h"
#include "verifier/checking/equations.h"

/* MU + c U = Com(s; sU), where U is the sum of lambda_i X_i. */
static void add_opening(equation *sum, const verifier_batch *b, const claims *folded, scalar c,
                        scalar r)
{
    const plan *p = b->public.plan;
    size_t n = p->shape.piles, height = p->shape.height;
    add_to(&sum->weights[b->at.claims + 2 * shape_rounds(&p->shape) + CLAIMS_U], r);
    scalars_add_scaled(sum->values, sum->values, scalar_negate(r), b->claims_scalars, height);
    subtract_product(&sum->blind, r, b->claims_scalars[height + CLAIMS_U]);

    scalar *lambda = folded->lambda;
    const size_t *rank = folded->rank;
    scalars_scale(lambda, scalar_mul(r, c), lambda, folded->pile_count);
    EACH_CUT (cut, p) {
        for (uint32_t j = 0; j < cut->q; j++) {
            size_t pile = cut->first_pile + j;
            add_to(&sum->weights[b->at.c + pile], lambda[rank[pile]]);
            add_to(&sum->weights[b->at.f + batch_aligned_pile(&b->public, cut, j)],
                   lambda[rank[n + pile]]);
        }
    }
    for (size_t i = 0; i < p->import_count; i++)
        add_to(&sum->weights[b->at.imports + i], lambda[rank[2 * n + i]]);
}

/* MY + c Y = Com(<s, tau>; sY), where Y starts at target G_0 and becomes Lo + y Y + y^2 Ro. */
static void add_target(equation *sum, const verifier_batch *b, const challenges *ch, scalar target,
                       scalar r)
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

    scalar *tau = allocate((size_t)1 << rounds, sizeof *tau);
    tau[0] = scalar_from_small(1);
    for (uint32_t round = 0; round < rounds; round++)
        claims_extend_tau(tau, round, ch->y[round]);
    subtract_product(&sum->values[0], r, scalars_dot(b->claims_scalars, tau, height));
    subtract_product(&sum->blind, r, b->claims_scalars[height + CLAIMS_Y]);
    free(tau);
}

void add_claims_equations(equation *sum, const verifier_batch *b, const challenges *ch,
                          const scalar r[CLAIMS_EQUATIONS])
{
    const plan *p = b->public.plan;
    claims weights;
    claims_weigh(&weights, p, ch->omega);
    for (uint32_t round = 0; round < shape_rounds(&p->shape); round++)
        claims_fold(&weights, round, ch->y[round]);
    claims_finish(&weights, ch->y, shape_rounds(&p->shape));
    add_opening(sum, b, &weights, ch->c, r[0]);
    add_target(sum, b, ch, weights.target, r[1]);
    claims_free(&weights);
}
