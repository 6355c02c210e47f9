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
    scalar z = powers[1], wrap = scalar_sub(weights[q], weights[0]);
    out[0] = scalars_dot(weights, in, q);
    for (uint32_t s = 0; s + 1 < q; s++)
        out[s + 1] = scalar_sub(scalar_mul(z, out[s]), scalar_mul(wrap, in[q - 1 - s]));
}
