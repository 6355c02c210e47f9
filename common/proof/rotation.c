#include "common/proof/rotation.h"

#include "common/base/memory.h"

scalar *rotation_powers(const plan *p, scalar z)
{
    scalar *powers = allocate(p->shape.piles + 1, sizeof *powers);
    scalars_powers(powers, scalar_from_small(1), z, p->shape.piles + 1);
    return powers;
}

void rotation_sums(scalar *out, const scalar *in, const planned_cut *cut, const scalar *powers)
{
    uint32_t q = cut->q;
    const scalar *weights = powers + cut->first_pile;
    out[0] = scalars_dot(weights, in, q);

    /* out[s] = z out[s - 1] - gamma (z^q - 1) in[q - s] */
    for (uint32_t s = 1; s < q; s++)
        out[s] = in[q - s];
    scalars_scale(out + 1, scalar_sub(weights[0], weights[q]), out + 1, q - 1);
    scalars_add_scaled(out + 1, out + 1, powers[1], out, q - 1);
}
