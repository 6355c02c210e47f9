/* The rotation argument's equations: B holds bits, and F is E shifted by them. */
#include "common/proof/rotation.h"

#include <stdlib.h>

#include "common/base/memory.h"
#include "common/base/secret.h"
#include "verifier/checking/equations.h"

/* x B + A = Com(f; zA) */
static void add_masked_bits(equation *sum, const verifier_batch *b, scalar x, scalar r)
{
    size_t bits = b->public.plan->shape.bits;
    const scalar *f = b->rotation_scalars;
    add_to(&sum->weights[b->at.b], scalar_mul(r, x));
    add_to(&sum->weights[b->at.rotation + ROTATION_A], r);
    scalars_add_scaled(sum->values, sum->values, scalar_negate(r), f, bits);
    subtract_product(&sum->blind, r, f[bits + ROTATION_ZA]);
}

/* x C' + D = Com(f (x - f); zC) */
static void add_bits_are_bits(equation *sum, const verifier_batch *b, scalar x, scalar r)
{
    size_t bits = b->public.plan->shape.bits;
    const scalar *f = b->rotation_scalars;
    add_to(&sum->weights[b->at.rotation + ROTATION_C], scalar_mul(r, x));
    add_to(&sum->weights[b->at.rotation + ROTATION_D], r);
    for (size_t i = 0; i < bits; i++)
        subtract_product(&sum->values[i], r, scalar_mul(f[i], scalar_sub(x, f[i])));
    subtract_product(&sum->blind, r, f[bits + ROTATION_ZC]);
}

/* out[s] = factor * (the sum of P_s'(x) over the s' that are s mod q). Needs room for 2^bits. */
static void select_shifts(scalar *out, scalar factor, const scalar_factor *x, const scalar *f,
                          uint32_t q)
{
    uint32_t bits = bits_to_index(q);
    out[0] = factor;
    for (uint32_t i = 0; i < bits; i++) {
        size_t count = (size_t)1 << i;
        scalars_scale(out + count, f[i], out, count);
        for (size_t s = 0; s < count; s++) {
            scalar taken = scalar_negate(out[count + s]);
            scalar_add_product(&out[s], &taken, x, &out[s]);
        }
    }
    for (size_t s = q; s < (size_t)1 << bits; s++)
        add_to(&out[s - q], out[s]);
}

/* The sum of gamma (x^L F* - x^(L - L_t) (the sum of P_s(x) T_s)) = the sum of x^k K_k + zK H */
static void add_shifts(equation *sum, const verifier_batch *b, const challenges *ch, scalar r)
{
    const plan *p = b->public.plan;
    size_t depth = p->shape.depth, room = (size_t)1 << depth;
    scalar r_x[MOST_ROUNDS + 1]; /* r x^k */
    scalars_powers(r_x, r, ch->x, depth + 1);
    for (size_t k = 0; k < depth; k++)
        add_to(&sum->weights[b->at.rotation + ROTATION_K + k], scalar_negate(r_x[k]));
    subtract_product(&sum->blind, r, b->rotation_scalars[p->shape.bits + ROTATION_ZK]);

    rotation_weights by_z;
    rotation_weights_init(&by_z, p, ch->z);
    scalar *on_f = sum->weights + b->at.f;
    scalars_add_scaled(on_f, on_f, r_x[depth], by_z.powers, p->shape.piles);

    scalar_factor x;
    scalar_prepare(&x, ch->x);
    scalar *selected = allocate(2 * room, sizeof *selected), *on_e = selected + room;
    EACH_CUT (cut, p) {
        select_shifts(selected, scalar_negate(r_x[depth - bits_to_index(cut->q)]), &x,
                      b->rotation_scalars + cut->first_bit, cut->q);
        rotation_sums(on_e, selected, cut, &by_z);

        /* E = rot(C + u H, v), so each E's weight goes to its C and to H. */
        scalar *on_c = selected;
        rotate_var(on_c, on_e, sizeof *on_c, cut->q, cut->q - b->v.by[cut - p->cuts]);
        for (uint32_t j = 0; j < cut->q; j++)
            add_to(&sum->weights[b->at.c + cut->first_pile + j], on_c[j]);
        add_to(&sum->blind, scalars_dot(on_c, b->v.blinds + cut->first_pile, cut->q));
    }
    free(selected);
    rotation_weights_free(&by_z);
}

void add_rotation_equations(equation *sum, const verifier_batch *b, const challenges *ch,
                            const scalar r[ROTATION_EQUATIONS])
{
    add_masked_bits(sum, b, ch->x, r[0]);
    add_bits_are_bits(sum, b, ch->x, r[1]);
    add_shifts(sum, b, ch, r[2]);
}
